import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, checkout, emptyFolder, writeFiles } from '../support/outside';
import { link, linkedApp, refusal, snapshot, tramline } from './linked-app';

const withJest = { devDependencies: { jest: '*', supertest: '*' } };
const read = (root: string, file: string) => readFileSync(join(root, file), 'utf8');
const generate = (cwd: string, line: string) => tramline(cwd, ['g', ...line.split(' ')]);

it('writes every kind as Prettier would, and says how to use it', async () => {
  const root = linkedApp({}, { ...withJest, type: 'module' });
  const advice = {
    'resource order_items': 'OrderItemsController serves /order-items.',
    'resource post --parent User': 'PostsController serves /users/:userId/posts.',
    'resource project-membership --parent organization': '/organizations/:organizationId/project-memberships.',
    'controller Person': 'PeopleController serves /people.',
    'service mailer': 'private readonly service: MailerService',
    'middleware audit': '@UseMiddleware(AuditMiddleware)',
    'guard SignedInGuard': '@UseGuards(SignedInGuard)',
    'interceptor timing': '@UseInterceptors(TimingInterceptor)',
    'filter plain-errors': '@UseFilters(PlainErrorsFilter)',
    'dto sign-up': '@Body() body: SignUpDto',
  };
  for (const [line, text] of Object.entries(advice)) expect((await generate(root, line)).stdout).toContain(text);

  const prettier = [join(checkout, 'node_modules/prettier/bin/prettier.cjs'), '--check', 'src/*/*.ts'];
  writeFiles(root, { '.prettierrc.json': read(checkout, 'packages/cli/templates/app/.prettierrc.json.tpl') });
  expect(await attempt(root, process.execPath, prettier)).toMatchObject({ status: 0, stderr: '' });
});

it.each([
  ['commonjs', "from './posts.service';"],
  ['module', "from './posts.service.js';"],
])('writes imports for a package of type %s', async (type, specifier) => {
  const root = linkedApp({}, { type });
  await generate(root, 'resource post');
  expect(read(root, 'src/posts/posts.controller.ts')).toContain(specifier);
});

it('writes into the app from any of its folders, under the folders of the name', async () => {
  const root = linkedApp();
  expect((await generate(join(root, 'src'), 'guard admin/owner')).stdout).toMatch(/^create {2}admin\/owner.guard.ts/);
  expect(read(root, 'src/admin/owner.guard.ts')).toContain('class OwnerGuard');
});

it('tells an app without scan() or Jest what it does not get', async () => {
  const root = linkedApp({ 'src/app.ts': 'export default { controllers: [] };' });
  const { stdout } = await generate(root, 'resource post');
  expect(stdout).toContain('The test is left out: it needs jest and supertest.');
  expect(stdout).toContain('Add PostsController to the app\'s "controllers"');
  expect(existsSync(join(root, 'src/posts/posts.test.ts'))).toBe(false);
});

it('lists the files on a dry run, and writes none', async () => {
  const root = linkedApp({}, withJest);
  const before = snapshot(root);
  const { stdout } = await generate(root, 'resource post --dry-run');
  expect(stdout.match(/^create {2}src\/posts\/.*\.ts$/gm)).toHaveLength(6);
  expect(snapshot(root)).toEqual(before);
});

it('overwrites only with --force, and otherwise writes none of the files', async () => {
  const root = linkedApp({ 'src/posts/posts.service.ts': 'mine' });
  const before = snapshot(root);
  expect(await generate(root, 'resource post')).toEqual(refusal('src/posts/posts.service.ts exists'));
  expect(snapshot(root)).toEqual(before);

  expect((await generate(root, 'resource post --force')).stdout).toContain('overwrite  src/posts/posts.service.ts');
  expect(read(root, 'src/posts/posts.service.ts')).toContain('class PostsService');
});

it('takes back what it has written when a later write fails', async () => {
  const root = linkedApp({ 'src/posts/posts.service.ts': 'mine', 'src/posts/update-post.dto.ts/a-folder': '' });
  const before = snapshot(root);
  expect(await generate(root, 'resource post --force')).toEqual(refusal('update-post.dto.ts'));
  expect(snapshot(root)).toEqual(before);
});

it("prefers the app's own templates, file by file", async () => {
  const root = linkedApp({
    '.tramline/templates/resource/__plural__.service.ts.tpl': 'export class {{Plural}}Service {} // $& {{label}}',
    '.tramline/templates/resource/sql/__singular__.sql.tpl': '-- {{path}}',
    '.tramline/templates/guard/__name__.guard.ts.tpl': '{{Nmae}}',
  });
  await generate(root, 'resource OrderItem');
  expect(read(root, 'src/order-items/order-items.service.ts')).toBe(
    'export class OrderItemsService {} // $& order item',
  );
  expect(read(root, 'src/order-items/sql/order-item.sql')).toBe('-- /order-items');
  expect(read(root, 'src/order-items/order-items.controller.ts')).toContain("@Controller('/order-items')");
  expect(await generate(root, 'guard admin')).toEqual(refusal('uses {{Nmae}}'));
});

it.each([
  ['resource 2fa', '"2fa" cannot name a class'],
  ["resource it's", 'cannot name a class'],
  ['resource ../../post', 'points outside the app'],
  ['resource /tmp/post', 'points outside the app'],
  ['guard linked/owner', 'points outside the app, through a link'],
  ['resource post --parent a.b', '"a.b" cannot name a class'],
  ['guard owner --parent user', '--parent nests a resource'],
  ['gaurd owner', 'Did you mean "guard"?'],
  ['res post', 'Did you mean "resource"?'],
  ['constructor post', 'There is no kind "constructor"'],
])('refuses "%s"', async (line, message) => {
  const [root, outside] = [linkedApp(), emptyFolder()];
  link(outside, join(root, 'src/linked'));
  const before = snapshot(join(root, '..'));
  expect(await generate(root, line)).toEqual(refusal(message));
  expect([snapshot(join(root, '..')), snapshot(outside)]).toEqual([before, {}]);
});
