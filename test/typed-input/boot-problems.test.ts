import { IsEmail } from 'class-validator';
import { Body, Controller, Get, plugin, Post, Query, type AppTypes } from 'tramline';
import { boot, bootProblems } from '../support/serve';

type TypeNode = AppTypes['named'][string]['type'];

@Controller()
class Notes {
  @Post() create(@Body() _body: unknown) {}
}

function taking(type: TypeNode): AppTypes {
  const methods = { create: { parameters: [{ type }], returns: 'undefined' as const } };
  return { version: 1, named: {}, classes: [{ class: Notes, name: 'Notes', methods }] };
}

test.each<[TypeNode, string]>([
  [{ kind: 'unsupported', reason: 'it is a function', fix: 'Declare data.', place: 'Note.done' }, 'Note.done'],
  ['bytes', 'The type of done cannot be checked: it holds bytes'],
  [{ kind: 'toJson', json: 'string' }, "a library's class"],
])('a field of the type %j stops the boot', async (type, words) => {
  const types = taking({ kind: 'object', fields: [{ name: 'done', type: { kind: 'list', element: type } }] });
  expect(await bootProblems({ types, controllers: [Notes] })).toMatchObject([
    { code: 'UNCHECKABLE_TYPE', where: 'Notes.create, parameter 1', message: expect.stringContaining(words) },
  ]);
});

test('a field with no rule in a class that has rules stops the boot, even if no instance shows it', async () => {
  class Signup {
    @IsEmail() email!: string;
  }
  const fields = ['email', 'role'].map((name) => ({ name, type: 'string' as const }));
  const types = taking({ kind: 'object', class: Signup, fields });
  expect(await bootProblems({ types, controllers: [Notes] })).toMatchObject([
    { code: 'FIELD_WITHOUT_RULE', where: 'Signup.role' },
  ]);
});

describe('a route that the types do not know', () => {
  @Controller()
  class Newer {
    @Get() list(@Query('q') _q: string) {}
  }
  const options = { types: taking('any'), controllers: [Notes, Newer] };
  const inProduction = () => jest.replaceProperty(process, 'env', { ...process.env, NODE_ENV: 'production' });
  afterEach(() => jest.restoreAllMocks());

  test('stops a boot in production', async () => {
    inProduction();
    expect(await bootProblems(options)).toMatchObject([{ code: 'ROUTE_NOT_IN_TYPES', where: 'Newer.list' }]);
  });

  test('is a warning elsewhere, since a test may bring its own controller', async () => {
    expect((await boot(options)).logs).toMatchObject([{ level: 'warn', code: 'UNTYPED_ROUTE' }]);
  });

  test("is fine if it is a plugin's", async () => {
    inProduction();
    const plugins = [plugin({ name: 'newer', controllers: [Newer] })];
    expect((await boot({ ...options, controllers: [Notes], plugins })).logs).toEqual([]);
  });
});
