// SWC compiles one file at a time. For an imported type it records the value of that name, such as the enum itself.
import { transformSync } from '@swc/core';
import type { ControllerEntry } from 'tramline';
import { openapi } from 'tramline/openapi';
import { bootProblems, serve } from '../support/serve';

enum Status {
  Open = 'open',
  Done = 'done',
}
enum Level {
  Low,
  High,
}
enum Mixed {
  One = 1,
  Other = 'other',
}
const imported = { Status, Level, Mixed, Sort: { Up: 'asc', Down: 'desc' }, Paging: { parse() {} } };

function compile(members: string, before = ''): ControllerEntry[] {
  const source = `
    import { IsEnum, IsNotEmpty } from 'class-validator';
    import { Body, Controller, Get, Param, Post, Query } from 'tramline';
    import { ${Object.keys(imported)} } from 'imported';
    ${before}
    @Controller() export class Tasks { ${members} }`;
  const { code } = transformSync(source, {
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    },
  });
  const exports: any = {};
  new Function('require', 'exports', code)((name: string) => (name === 'imported' ? imported : require(name)), exports);
  return [exports.Tasks];
}

test('a parameter whose type is an imported enum takes its members, and nothing else', async () => {
  const controllers = compile(`
    @Get('/:status') list(@Param('status') status: Status, @Query('level') level?: Level, @Query('mixed') mixed?: Mixed, @Query('sort') sort?: Sort) {
      return [status, level, mixed, sort];
    }`);
  const { http } = await serve({ controllers: [controllers, openapi({ title: 'Tasks', version: '1' })] });
  await http.get('/open?level=1&mixed=1&sort=asc').expect(200, ['open', 1, 1, 'asc']);
  await http.get('/done').expect(200, ['done', null, null, null]);
  for (const path of ['/Open', '/open?level=High', '/open?level=2', '/open?sort=Up']) await http.get(path).expect(400);
  const { body } = await http.get('/openapi.json');
  expect(body.paths['/{status}'].get.parameters[0].schema.enum).toEqual(['open', 'done']);
});

test('a field of such a type is checked and converted as under tsc', async () => {
  const controllers = compile(
    `@Get() list(@Query() filter: Filter) { return filter; }
     @Post() add(@Body() filter: Filter) { return filter; }`,
    'class Filter { @IsEnum(Level) level!: Level; @IsNotEmpty() status!: Status; }',
  );
  const { http, logs } = await serve({ controllers });
  await http.get('/?level=1&status=open').expect(200, { level: 1, status: 'open' });
  await http
    .post('/')
    .send({ level: 1, status: { $ne: '' } })
    .expect(400);
  expect(logs).toEqual([]);
});

test.each(["@Query('paging') paging: Paging", '@Body() paging: Paging', '@Body() sort: Sort'])(
  '%s, whose value does not tell its type, is an erased type',
  async (parameter) => {
    const problems = await bootProblems({ controllers: compile(`@Post() add(${parameter}) {}`) });
    expect(problems).toMatchObject([{ code: 'ERASED_TYPE' }]);
  },
);
