import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../support/outside';
import { compilerOptions, controller, linkedApp, refusal, tramline } from './linked-app';

/** Reading and checking types is the slow part of a build, and dev.test.ts covers it. */
const unchecked = { ...compilerOptions, noCheck: true, noResolve: true, lib: ['es5'] };

describe('an app that was not scaffolded, and whose modules print and hold the process open', () => {
  let root: string;

  beforeAll(() => {
    root = linkedApp({
      'config/base.json': { compilerOptions: { ...unchecked, rootDir: '..', outDir: '../build/server' } },
      'tsconfig.json': '{ /* A comment */ "extends": "./config/base.json", "include": ["src"], }',
      'src/app.ts': `
        import { defineApp, mount, scan } from 'tramline';
        console.log('noise');
        require('node:fs').writeSync(1, 'raw noise');
        process.send?.('ready');
        setInterval(() => {}, 1000);
        export default defineApp({ controllers: [scan(__dirname)], middleware: [mount('/legacy', () => {})] });`,
      'src/old.controller.ts': controller('Old'),
      'src/users.controller.ts': `
        import { Controller, Get, Injectable, Param, UseGuards } from 'tramline';
        @Injectable() class Database { constructor() { process.exit(9); } }
        const signedIn = () => true;
        @Controller('/users') @UseGuards(signedIn)
        export class Users {
          constructor(database: Database) {}
          @Get('/:id') one(@Param('id') id: string) {}
          @Get('/me') me() {}
        }`,
    });
  });

  it('lists its routes as JSON and nothing else, constructing no provider', async () => {
    const { status, stdout, stderr } = await tramline(root, ['routes', '--json']);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject([
      { method: 'GET', path: '/old', controller: 'Old', handler: 'list', guards: [] },
      { method: 'GET', path: '/users/:id', controller: 'Users', handler: 'one', guards: ['signedIn'] },
      { method: 'GET', path: '/users/me' },
    ]);
    expect(stderr).toMatch(/Compiling…\nnoise\nraw noise/);
  });

  it('drops a deleted controller from the table and the output, and keeps other files', async () => {
    rmSync(join(root, 'src/old.controller.ts'));
    writeFiles(root, { 'build/server/src/copied.js': '' });
    expect((await tramline(root, ['routes'])).stdout).toBe(`VERB  PATH        HANDLER    GUARDS
GET   /users/:id  Users.one  signedIn
GET   /users/me   Users.me   signedIn

Mounts in the app's middleware answer before any guard:
  mount(/legacy)
`);
    const left = (name: string) => existsSync(join(root, 'build/server/src', name));
    expect(['old.controller.js', 'old.controller.js.map', 'copied.js'].filter(left)).toEqual(['copied.js']);
  });

  it('explains a request', async () => {
    const { stdout } = await tramline(root, ['explain', 'get', 'http://localhost:3000/users/me?page=2']);
    expect(stdout).toMatch(
      /^GET \/users\/me\?page=2 goes to GET \/users\/me, Users.me\n {2}at src\/users.controller.ts:9\n/,
    );
  });

  it('writes the OpenAPI document, named after the package, and overwrites it only with --force', async () => {
    writeFiles(root, { 'api docs/shop.json': 'mine' });
    const args = ['openapi', '--out', 'api docs/shop.json'];
    expect(await tramline(root, args)).toEqual(refusal('api docs/shop.json exists'));
    expect(await tramline(root, [...args, '--force'])).toMatchObject({ status: 0, stdout: '' });

    const document = JSON.parse(readFileSync(join(root, 'api docs/shop.json'), 'utf8'));
    expect(document.info).toEqual({ title: 'shop', version: '1.2.3' });
    expect(Object.keys(document.paths).sort()).toEqual(['/users/me', '/users/{id}']);
  });

  it.each([
    [['explain', 'FETCH', '/users'], 'is no HTTP verb'],
    [['explain', 'GET', 'users'], 'must start with "/"'],
    [['routes', '--app', 'src/server.ts'], 'There is no src/server.ts'],
    [['routes', '--project', 'other.json'], 'There is no other.json'],
  ])('refuses %j', async (args, message) => {
    expect(await tramline(root, args)).toEqual(refusal(message));
  });
});

describe('check', () => {
  function check(files: Record<string, string | object>, manifest = {}) {
    return tramline(linkedApp({ 'tsconfig.json': { compilerOptions: unchecked }, ...files }, manifest), ['check']);
  }

  it('lists every boot problem with its place in the source', async () => {
    const { status, stderr } = await check({
      'src/users.controller.ts': `import { Controller, Get, Param } from 'tramline';
        @Controller('/users') export class Users {
          @Get('/:id') one(@Param('di') id: string) {}
          @Get('/:name') other() {}
        }`,
    });
    expect(status).toBe(1);
    expect(stderr).toContain('The app cannot boot: 2 problems.');
    expect(stderr).toMatch(/at .*my app\/src\/users.controller.ts:3:/);
  });

  it('names the files of an import cycle among ES modules', async () => {
    const service = (name: string, needs: string) => `
      import { Injectable } from 'tramline';
      import { ${needs} } from './${needs.toLowerCase()}.js';
      @Injectable() export class ${name} { constructor(needed: ${needs}) {} }`;
    const files = {
      'src/app.ts': "import { A } from './a.js'; export default { providers: [A] };",
      'src/a.ts': service('A', 'B'),
      'src/b.ts': service('B', 'C'),
      'src/c.ts': service('C', 'A'),
    };
    const { status, stderr } = await check(files, { type: 'module' });
    expect(status).toBe(1);
    expect(stderr).toContain('IMPORT_CYCLE in src/c.ts');
    expect(stderr).toContain('src/c.ts → src/a.ts → src/b.ts → src/c.ts');
  });

  it.each([
    ['throw new Error("DATABASE_URL is not set");', /APP_LOAD_FAILED[^]*DATABASE_URL is not set\s+at .*app\.ts:1/],
    ['export const app = {};', /NO_APP_DEFINITION in src\/app.ts/],
    ['process.exit(0);', /ended with status 0 before src\/app.ts had loaded/],
  ])('fails on an app that is just: %s', async (source, message) => {
    expect(await check({ 'src/app.ts': source })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });

  it('shows why the app does not compile, and writes nothing', async () => {
    const root = linkedApp({ 'src/app.ts': 'export default {', 'tsconfig.json': { compilerOptions: unchecked } });
    const { status, stderr } = await tramline(root, ['check']);
    expect({ status, written: existsSync(join(root, 'dist')) }).toEqual({ status: 1, written: false });
    expect(stderr).toMatch(/The app does not compile\.\s+src\/app.ts.*TS1005/);
  });

  it('says all that a config lacks', async () => {
    const { stderr } = await check({ 'tsconfig.json': { compilerOptions: { noEmit: true } } });
    expect(stderr).toMatch(/tsconfig.json need "experimentalDecorators".*"outDir".*"noEmit": false/);
  });
});
