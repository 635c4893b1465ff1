import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, checkout, emptyFolder, run, writeFiles } from '../support/outside';

const tramline = (cwd: string, ...args: string[]) =>
  run(cwd, process.execPath, [join(checkout, 'dist/bin.js'), ...args]);

describe.each([
  { type: 'CommonJS', flags: [], js: '' },
  { type: 'ESM', flags: ['--esm'], js: '.js' },
])('a plugin generated in a new $type app', ({ flags, js }) => {
  let root: string;

  beforeAll(async () => {
    const folder = emptyFolder();
    root = join(folder, 'shop');
    await tramline(folder, 'new', 'shop', ...flags);
    await tramline(root, 'generate', 'plugin', 'slow-requests');
  });

  it('passes its test, without a warning', async () => {
    const { status, stderr } = await attempt(root, 'npm', ['test', '--', '--runInBand', 'src/plugins']);
    expect(stderr).toMatch(/Tests: +2 passed, 2 total/);
    expect(stderr).not.toMatch(/warn/i);
    expect(status).toBe(0);
  });

  it('compiles and joins the app, the way that the command says', async () => {
    const definition = readFileSync(join(root, 'src/app.ts'), 'utf8');
    writeFiles(root, {
      'src/app.ts': `import { slowRequestsPlugin } from './plugins/slow-requests.plugin${js}';
        ${definition.replace('defineApp({', 'defineApp({ plugins: [slowRequestsPlugin()],')}`,
    });
    expect(await tramline(root, 'routes')).toMatch(/^ +slow-requests +finalizers +SlowRequestsFinalizer$/m);
  });
});
