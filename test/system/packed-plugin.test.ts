// Ships the event bus of docs/extending.md as a package, the way that the page says to.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { filesOfPage } from '../support/manual';
import { checkout, emptyFolder, packTarball, run, startServer, writeFiles } from '../support/outside';

const page = filesOfPage('extending.md');
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));

const compilerOptions = {
  target: 'es2023',
  lib: ['es2023'],
  module: 'node20',
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  rootDir: 'src',
  outDir: 'dist',
};

const main = `
  import { createApp, route } from 'tramline';
  import shop, { Orders, Receipts } from './shop.js';
  const receipts = route('GET', '/receipts', (ctx) => ctx.resolve(Receipts).sent);
  createApp({ ...shop, controllers: [Orders, receipts] }).then((app) => app.listen(0)).then(console.log);`;

const compile = (cwd: string) => run(cwd, process.execPath, [join(checkout, 'node_modules/typescript/bin/tsc')]);

let installed: string;

beforeAll(async () => {
  const tramline = await packTarball();
  const bus = emptyFolder();
  writeFiles(bus, {
    'package.json': {
      name: 'shop-events',
      version: '1.0.0',
      main: 'dist/events.js',
      types: 'dist/events.d.ts',
      files: ['dist'],
      peerDependencies: { tramline: `^${version}` },
      devDependencies: { tramline: `file:${tramline}` },
    },
    'tsconfig.json': { compilerOptions: { ...compilerOptions, declaration: true }, include: ['src'] },
    'src/events.ts': page['events.ts'],
  });
  await run(bus, 'npm', ['install']);
  await compile(bus);
  const packed = (await run(bus, 'npm', ['pack', '--silent'])).trim();

  installed = emptyFolder();
  writeFiles(installed, { 'package.json': { private: true } });
  await run(installed, 'npm', ['install', tramline, join(bus, packed)]);
});

it('shares one copy of Tramline with the app', () => {
  const { packages } = JSON.parse(readFileSync(join(installed, 'package-lock.json'), 'utf8'));
  const copies = Object.entries<{ resolved: string }>(packages).filter(([path]) => path.endsWith('/tramline'));
  expect(copies).toMatchObject([['node_modules/tramline', { resolved: expect.stringMatching(/^file:/) }]]);
});

it.each(['commonjs', 'module'])("brings an event from a request to the app's listener, in %s", async (type) => {
  const root = join(installed, type);
  writeFiles(root, {
    'package.json': { type },
    'tsconfig.json': { compilerOptions, include: ['src'] },
    'src/shop.ts': page['shop.ts'].replace("'./events'", "'shop-events'"),
    'src/main.ts': main,
  });
  await compile(root);
  const { url, output } = await startServer(root, process.execPath, ['dist/main.js']);
  const http = supertest(url);

  await http.get('/receipts').expect(200, []);
  await http.post('/orders').expect(204);
  await http.get('/receipts').expect(200, [{ id: 1 }]);
  expect(output().trim()).toBe(url);
});
