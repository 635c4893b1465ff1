import { transformSync } from '@swc/core';
import { build } from 'esbuild';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { link } from '../cli/linked-app';
import { checkout, emptyFolder, run, startServer, writeFiles } from '../support/outside';
import { WIDE_APP } from './wide-app';

const ORDER = {
  lines: [{ sku: 'tea', extra: 1 }],
  payment: { kind: 'card', last4: '4242' },
  priority: 1,
  due: '2030-01-02T03:04:05Z',
  note: null,
};
const leaf = { name: 'Green', position: [1, 2], children: [] };

const REQUESTS: Record<string, [method: string, path: string, body?: object]> = {
  create: ['POST', '/orders', ORDER],
  list: ['GET', '/orders?status=open&priority=1'],
  change: ['PATCH', '/orders/1', { note: 'Soon', priority: 0 }],
  remove: ['DELETE', '/orders/1'],
  tree: ['PUT', '/categories', { tea: { ...leaf, children: [{ ...leaf, extra: 1 }] } }],
  badTag: ['POST', '/orders', { ...ORDER, payment: { kind: 'cash' } }],
  badMember: ['POST', '/orders', { ...ORDER, payment: { kind: 'bank' } }],
  badRule: ['POST', '/orders', { ...ORDER, lines: [{ sku: 'x' }] }],
  badEnums: ['GET', '/orders?status=lost&priority=2'],
  badPick: ['PATCH', '/orders/1', { note: '' }],
  badTuple: ['PUT', '/categories', { tea: { ...leaf, position: [1] } }],
  document: ['GET', '/openapi.json'],
};

const installed = (name: string) => join(checkout, 'node_modules', name);
const node = (cwd: string, ...args: string[]) => run(cwd, process.execPath, args);
const types = (root: string, ...args: string[]) => node(root, join(checkout, 'dist/bin.js'), 'types', ...args);

/** The bodies are kept as text, so that the order of keys counts too. */
async function answersOf(cwd: string, ...args: string[]) {
  const { url, output } = await startServer(cwd, process.execPath, args);
  const answers: Record<string, { status: number; text: string }> = {};
  for (const [name, [method, path, body]] of Object.entries(REQUESTS)) {
    const headers = body && { 'content-type': 'application/json' };
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    answers[name] = { status: response.status, text: await response.text() };
  }
  expect(output()).toBe(`${url}\n`);
  return answers;
}

let typescript7: string;

beforeAll(async () => {
  const folder = emptyFolder();
  writeFiles(folder, { 'package.json': { private: true } });
  await run(folder, 'npm', ['install', 'typescript@7']);
  typescript7 = join(folder, 'node_modules/typescript');
});

describe.each([
  { type: 'commonjs', emitDecoratorMetadata: true },
  { type: 'module', emitDecoratorMetadata: false },
])('one app of type $type with tramline.gen.ts', ({ type, emitDecoratorMetadata }) => {
  const isModule = type === 'module';
  let root: string;
  let expected: Awaited<ReturnType<typeof answersOf>>;

  beforeAll(async () => {
    root = emptyFolder();
    const compilerOptions = {
      strict: true,
      target: 'es2023',
      module: 'node20',
      skipLibCheck: true,
      rootDir: 'src',
      experimentalDecorators: true,
      emitDecoratorMetadata,
    };
    writeFiles(root, { ...WIDE_APP, 'package.json': { type }, 'tsconfig.json': { compilerOptions, include: ['src'] } });
    link(checkout, join(root, 'node_modules/tramline'));
    for (const name of ['typescript', 'tsx', 'class-validator', 'class-transformer']) {
      link(installed(name), join(root, 'node_modules', name));
    }
    await types(root);
    await node(root, installed('typescript/bin/tsc'), '--outDir', 'tsc6');
    expected = await answersOf(root, 'tsc6/main.js');
  });

  it('answers by its types under tsc 6', () => {
    const body = (name: string) => JSON.parse(expected[name].text);
    const order = {
      id: 1,
      status: 'open',
      owner: { id: 1, name: 'Ada' },
      lines: [{ sku: 'tea', quantity: 1 }],
      priority: 1,
      due: '2030-01-02T03:04:05.000Z',
      note: null,
    };
    expect(body('create')).toEqual(order);
    expect(body('list')).toEqual({ data: { items: [order], total: 1 }, version: 2 });
    expect(body('change')).toEqual({ id: 1, changes: { note: 'Soon' } });
    expect(expected.remove.status).toBe(204);
    expect(body('tree')).toEqual({ tea: { ...leaf, children: [leaf] } });

    const refused = Object.keys(REQUESTS).filter((name) => name.startsWith('bad'));
    expect(
      refused.map((name) =>
        body(name)
          .errors.map(({ path }: any) => path)
          .join(),
      ),
    ).toEqual(['payment.kind', 'payment.iban', 'lines[0].sku', 'status,priority', 'note', 'tea.position']);

    const { paths, components } = body('document');
    const { summary, description, responses } = paths['/orders'].get;
    expect([summary, description]).toEqual(['Lists the orders.', 'The oldest comes first.']);
    expect(responses[200].content['application/json'].schema.properties.data).toEqual({
      $ref: '#/components/schemas/PageOfOrder',
    });
    expect(components.schemas.Status.enum).toEqual(['open', 'done']);
    expect(components.schemas.User.properties.name.description).toBe('Shown to other users.');
    expect(expected.document.text).not.toContain('passwordHash');
  });

  it('gives the same under tsx', async () => {
    expect(await answersOf(root, '--import', 'tsx', 'src/main.ts')).toEqual(expected);
  });

  it('gives the same under SWC', async () => {
    const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' });
    for (const name of sources.filter((each) => each.endsWith('.ts'))) {
      const { code } = transformSync(readFileSync(join(root, 'src', name), 'utf8'), {
        module: { type: isModule ? 'es6' : 'commonjs' },
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: emitDecoratorMetadata },
        },
      });
      writeFiles(root, { [`swc/${name.replace(/ts$/, 'js')}`]: code });
    }
    expect(await answersOf(root, 'swc/main.js')).toEqual(expected);
  });

  it('gives the same as a minified esbuild bundle, away from its sources and packages', async () => {
    const outfile = join(emptyFolder(), isModule ? 'main.mjs' : 'main.cjs');
    const entryPoints = [join(root, 'src/main.ts')];
    await build({
      entryPoints,
      outfile,
      bundle: true,
      minify: true,
      platform: 'node',
      format: isModule ? 'esm' : 'cjs',
    });
    expect(await answersOf(join(outfile, '..'), outfile)).toEqual(expected);
  });

  it('gives the same under tsc 7, which reads the same types', async () => {
    rmSync(join(root, 'node_modules/typescript'));
    link(typescript7, join(root, 'node_modules/typescript'));
    expect(await types(root, '--check')).toContain('is up to date');
    await node(root, join(typescript7, 'bin/tsc'), '--outDir', 'tsc7');
    expect(await answersOf(root, 'tsc7/main.js')).toEqual(expected);
  });
});
