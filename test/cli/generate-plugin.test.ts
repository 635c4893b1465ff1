import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, checkout } from '../support/outside';
import { linkedApp, tramline } from './linked-app';

const prettierConfig = readFileSync(join(checkout, 'packages/cli/templates/app/.prettierrc.json.tpl'), 'utf8');

it.each(['commonjs', 'module'])('writes a plugin and its test as Prettier would, in %s', async (type) => {
  const manifest = { type, devDependencies: { jest: '*', supertest: '*' } };
  const root = linkedApp({ '.prettierrc.json': prettierConfig }, manifest);
  for (const [name, file, maker] of [
    ['SlowRequestsPlugin', 'slow-requests', 'slowRequestsPlugin'],
    ['delete', 'delete', 'deletePlugin'],
    ['organization_membership_audit', 'organization-membership-audit', 'organizationMembershipAuditPlugin'],
  ]) {
    expect((await tramline(root, ['g', 'plugin', name])).stdout).toBe(`create  src/plugins/${file}.plugin.test.ts
create  src/plugins/${file}.plugin.ts
Add ${maker}() to "plugins" in src/app.ts. As written, it logs slow requests.
`);
    expect(readFileSync(join(root, `src/plugins/${file}.plugin.ts`), 'utf8')).toContain(`export function ${maker}(`);
  }

  const prettier = [join(checkout, 'node_modules/prettier/bin/prettier.cjs'), '--check', 'src/plugins'];
  expect(await attempt(root, process.execPath, prettier)).toMatchObject({ status: 0, stderr: '' });
});

it('leaves the test out of an app without Jest', async () => {
  const root = linkedApp();
  expect((await tramline(root, ['g', 'plugin', 'audit'])).stdout).toContain('The test is left out');
  expect(readdirSync(join(root, 'src/plugins'))).toEqual(['audit.plugin.ts']);
});
