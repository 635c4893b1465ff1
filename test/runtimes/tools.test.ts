// An app without tramline.gen.ts, which leans on scan() and on decorator metadata.
import { join } from 'node:path';
import { compilerOptions, link } from '../cli/linked-app';
import { attempt, checkout, emptyFolder, packTarball, run, startServer, writeFiles } from '../support/outside';
import { binaryOf } from './binaries';
import { installPackages } from './install-packages';
import { commandOf, RUNTIMES } from './runtime-list';

const FILES = {
  'package.json': { type: 'module' },
  'tsconfig.json': { compilerOptions, include: ['src'] },
  'deno.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
  'src/status.ts': "export enum Status { Open = 'open', Done = 'done' }",
  'src/store.ts': `
    import { Injectable } from 'tramline';
    @Injectable() export class Store { name = 'real'; }`,
  'src/tasks/tasks.controller.ts': `
    import { Controller, Get, Param, Query } from 'tramline';
    import { Store } from '../store.ts';
    @Controller('/tasks') export class Tasks {
      constructor(private readonly store: Store) {}
      @Get('/:id') one(@Param('id') id: number) { return { id, store: this.store.name }; }
    }`,
  'src/by-status.ts': `
    import { Controller, createApp, Get, Param } from 'tramline';
    import { Status } from './status.ts';
    @Controller() class ByStatus { @Get('/:status') list(@Param('status') status: Status) { return status; } }
    console.log(await (await createApp({ controllers: [ByStatus] })).listen(0));`,
  'src/main.ts': `
    import { createApp, scan } from 'tramline';
    console.log(await (await createApp({ controllers: [scan(import.meta.dirname)] })).listen(0));`,
  'src/app.test.ts': `
    import { createApp, scan } from 'tramline';
    import { expect, test } from 'vitest';
    import { Store } from './store.ts';
    import { Tasks } from './tasks/tasks.controller.ts';
    test('scan() gives the classes that the test imports', async () => {
      const overrides = [{ provide: Store, useValue: { name: 'fake' } }];
      const app = await createApp({ controllers: [scan(import.meta.dirname)], overrides });
      expect(app.routes()[0].controller).toBe(Tasks);
      expect(await (await fetch((await app.listen(0)) + '/tasks/7')).json()).toEqual({ id: 7, store: 'fake' });
      await app.close();
    }, 120_000);`,
  'mistake.cjs': `const { createApp, route } = require('tramline');
    createApp({ controllers: [route('GET', '/:', () => {})] }).catch((error) => console.log(error.message));`,
};

let root: string;
let tools: string;

beforeAll(async () => {
  tools = installPackages(join(__dirname, 'tools'));
  root = emptyFolder();
  writeFiles(root, { ...FILES, 'node_modules/tramline/.keep': '' });
  // Vitest and tsup treat a linked package as a part of the app.
  await run(root, 'tar', ['-xzf', await packTarball(), '-C', 'node_modules/tramline', '--strip-components=1']);
  for (const name of Object.keys(require(join(checkout, 'package.json')).dependencies)) {
    if (!name.startsWith('@tramline/')) link(join(checkout, 'node_modules', name), join(root, 'node_modules', name));
  }
  for (const name of ['vitest', '@swc/core']) link(join(tools, name), join(root, 'node_modules', name));
});

test.each(['forks', 'vmThreads'])('scan() works under Vitest, in the pool %s', async (pool) => {
  const vitest = [join(tools, 'vitest/vitest.mjs'), 'run', `--pool=${pool}`];
  expect(await run(root, binaryOf('node24'), vitest, { NO_COLOR: '1' })).toMatch(/Tests +1 passed/);
});

test("tsup's output takes an imported enum as a parameter", async () => {
  const tsup = [join(tools, 'tsup/dist/cli-default.js'), 'src/by-status.ts', '--format=esm', '--external=tramline'];
  await run(root, binaryOf('node24'), tsup);
  const { url } = await startServer(root, process.execPath, ['dist/by-status.js']);
  expect(await (await fetch(`${url}/open`)).text()).toBe('open');
  expect((await fetch(`${url}/lost`)).status).toBe(400);
});

test.each(['Bun', 'Deno'] as const)('%s runs the TypeScript as it is', async (runtime) => {
  const { url } = await startServer(root, ...commandOf(runtime, 'src/main.ts'));
  expect(await (await fetch(`${url}/tasks/7`)).json()).toEqual({ id: 7, store: 'real' });
});

test('Node cannot run TypeScript with decorators, and scan() says so', async () => {
  const { stderr } = await attempt(root, ...commandOf('Node 24', 'src/main.ts'));
  expect(stderr).toContain('Compile the app first');
});

test.each(RUNTIMES)('on %s, a boot problem has its place', async (runtime) => {
  expect(await run(root, ...commandOf(runtime, 'mistake.cjs'))).toMatch(/mistake\.cjs:2:\d+/);
});
