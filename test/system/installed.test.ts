import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, checkout, emptyFolder, packTarball, run, startServer, writeFiles } from '../support/outside';

/** Names every token and type, so that it also runs where no metadata is emitted. */
const app = (directory: string) => ({
  'src/posts.ts': `
    import { Injectable } from 'tramline';
    @Injectable()
    export class Posts { find(id: number) { return { id }; } }`,
  'src/posts.controller.ts': `
    import { Body, Controller, Get, Inject, Int, Param, Post, UseMiddleware } from 'tramline';
    import { IsString } from 'class-validator';
    import { Posts } from './posts.js';
    class Draft { @IsString() title!: string; }
    @Controller('/posts')
    @UseMiddleware((_req, res, next) => { res.set('X-Seen', 'yes'); next(); })
    export class PostsController {
      constructor(@Inject(Posts) private readonly posts: Posts) {}
      @Get('/:id') one(@Param('id', Int) id: number) { return this.posts.find(id); }
      @Post() add(@Body(Draft) draft: Draft) { return draft; }
    }`,
  'src/main.ts': `
    import { createApp, scan } from 'tramline';
    import { openapi } from 'tramline/openapi';
    import { Posts } from './posts.js';
    // The override is refused unless scan() has loaded the very same class.
    const overrides = [{ provide: Posts, useClass: Posts }];
    createApp({ controllers: [scan(${directory}), openapi({ title: 'Posts', version: '1' })], overrides })
      .then((app) => app.listen(0))
      .then(console.log);`,
  'src/inferred.ts': `
    import { Controller, createApp, Get, Param } from 'tramline';
    import { Posts } from './posts.js';
    @Controller()
    class Inferred {
      constructor(private readonly posts: Posts) {}
      @Get('/:id') one(@Param('id') id: number) { return this.posts.find(id); }
    }
    createApp({ controllers: [Inferred] }).then((app) => app.listen(0)).then(console.log);`,
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      target: 'es2023',
      module: 'nodenext',
      rootDir: 'src',
      outDir: 'dist',
      sourceMap: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
    include: ['src'],
  },
});

let folder: string;
let tarball: string;

async function install(spec: string) {
  const into = emptyFolder();
  writeFiles(into, {
    'package.json': { private: true },
    ...Object.fromEntries(Object.entries(app('__dirname')).map(([name, content]) => [`commonjs/${name}`, content])),
    ...Object.fromEntries(
      Object.entries(app('import.meta.dirname')).map(([name, content]) => [`module/${name}`, content]),
    ),
    'commonjs/package.json': { type: 'commonjs' },
    'module/package.json': { type: 'module' },
  });
  await run(into, 'npm', ['install', spec, 'typescript6@npm:typescript@~6.0', 'typescript7@npm:typescript@7', 'tsx']);
  return into;
}

async function expectServed(cwd: string, args: string[]) {
  const { url } = await startServer(cwd, process.execPath, args);
  const response = await fetch(`${url}/posts/7`);
  expect([await response.json(), response.headers.get('x-seen')]).toEqual([{ id: 7 }, 'yes']);
  const post = (body: string) =>
    fetch(`${url}/posts`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  expect(await (await post('{"title":"a","admin":true}')).json()).toEqual({ title: 'a' });
  expect((await post('{"title":5}')).status).toBe(400);
  expect(await (await fetch(`${url}/openapi.json`)).json()).toHaveProperty(['paths', '/posts/{id}']);
}

async function expectCompiledAndServed(root: string, type: string, compiler: string) {
  const cwd = join(root, type);
  await run(cwd, process.execPath, [join(root, 'node_modules', compiler, 'bin/tsc')]);
  await expectServed(cwd, ['dist/main.js']);
  const { url } = await startServer(cwd, process.execPath, ['dist/inferred.js']);
  expect(await (await fetch(`${url}/7`)).json()).toEqual({ id: 7 });
}

beforeAll(async () => {
  tarball = await packTarball();
  folder = await install(tarball);
});

describe.each(['commonjs', 'module'])('an app of type %s', (type) => {
  test.each(['typescript6', 'typescript7'])('compiles with %s, library types included, and serves', (compiler) =>
    expectCompiledAndServed(folder, type, compiler),
  );

  test('runs under tsx with explicit tokens, and is told why it cannot without them', async () => {
    const cwd = join(folder, type);
    await expectServed(cwd, ['--import', 'tsx', 'src/main.ts']);
    const { status, stderr } = await attempt(cwd, process.execPath, ['--import', 'tsx', 'src/inferred.ts']);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/NO_METADATA in Inferred.constructor[^]*src\/inferred\.ts:4/),
    ]);
  });
});

test('a boot problem in compiled code points at the TypeScript source', async () => {
  const cwd = join(folder, 'commonjs');
  writeFiles(cwd, {
    'src/slip.ts': `import { Controller, createApp, Get } from 'tramline';\n@Controller()\nclass Slip {\n  @Get('./en') english() {}\n}\nvoid createApp({ controllers: [Slip] });`,
  });
  await run(cwd, process.execPath, [join(folder, 'node_modules/typescript7/bin/tsc')]);
  expect((await attempt(cwd, process.execPath, ['dist/slip.js'])).stderr).toContain(
    `at ${join(cwd, 'src/slip.ts')}:4:`,
  );
});

test('only the workspaces are bundled, and what samples and the docs page need is not installed', () => {
  expect(readdirSync(join(folder, 'node_modules/tramline/node_modules'))).toEqual(['@tramline']);
  expect(
    ['express', 'pg', '@electric-sql', 'swagger-ui-dist'].filter((name) =>
      existsSync(join(folder, 'node_modules', name)),
    ),
  ).toEqual([]);
});

test('publint and @arethetypeswrong/cli find nothing', async () => {
  expect(
    await run(checkout, 'npx', ['--no', '--', 'publint', 'run', '--strict', '--level', 'warning', tarball]),
  ).toContain('All good');
  expect(await run(checkout, 'npx', ['--no', '--', 'attw', '--no-definitely-typed', tarball])).toContain(
    'No problems found',
  );
});

test('installed from a git URL, it builds itself and serves both kinds of app', async () => {
  const root = await install(`git+file://${checkout}`);
  expect(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies.tramline).toMatch(/^git\+file:/);
  await expectCompiledAndServed(root, 'commonjs', 'typescript7');
  await expectCompiledAndServed(root, 'module', 'typescript7');
}, 600_000);
