import { Controller, Get, Injectable, Skip, UseGuards, group, route, type Context, type Guard } from 'tramline';
import { ApiSecurity, type SecurityScheme } from 'tramline/openapi';
import { documented, operationsOf } from './document';

const apiKey: SecurityScheme = { type: 'apiKey', in: 'header', name: 'X-Key' };
const ok = () => 'ok';

@Injectable()
@ApiSecurity('bearer')
class SignedIn implements Guard {
  canActivate({ req }: Context) {
    return req.get('authorization') !== undefined;
  }
}

const hasKey = ApiSecurity(apiKey)(({ req }: Context) => req.get('x-key') !== undefined);

const securityOf = (document: object) =>
  Object.fromEntries(operationsOf(document).map(({ path, security }) => [path, security]));

test('the routes that a guard covers are secured, and one that skips it is open', async () => {
  @Controller()
  class Notes {
    @Get('/guarded') guarded() {}
    @Get('/open') @Skip(SignedIn) open() {}
    @Get('/both') @UseGuards(hasKey) both() {}
    @Get('/key') @Skip(SignedIn) @UseGuards(hasKey) key() {}
  }
  const { document, paths, http, logs } = await documented(
    { controllers: [Notes], guards: [SignedIn] },
    { skip: [SignedIn] },
  );
  expect(securityOf(document)).toEqual({
    '/guarded': [{ bearer: [] }],
    '/open': undefined,
    '/both': [{ bearer: [], 'X-Key': [] }],
    '/key': [{ 'X-Key': [] }],
  });
  expect(paths['/guarded'].get.responses).toHaveProperty('401');
  expect(paths['/open'].get.responses).not.toHaveProperty('401');
  expect(logs.filter(({ level }) => level === 'warn')).toEqual([]);
  await http.get('/key').expect(403);
  await http.get('/key').set('x-key', '1').expect(204);
});

test("a route's own decorator wins over its guards, and they win over the entry's option", async () => {
  const { document } = await documented(
    {
      controllers: [
        route('GET', '/own', ok, { guards: [SignedIn], meta: [ApiSecurity(['bearer', 'none'])] }),
        route('GET', '/guarded', ok, { guards: [SignedIn] }),
        route('GET', '/plain', ok, { guards: [() => true] }),
      ],
    },
    { security: 'basic' },
  );
  expect(securityOf(document)).toEqual({
    '/own': [{ bearer: [] }, {}],
    '/guarded': [{ bearer: [] }],
    '/plain': [{ basic: [] }],
  });
});

test('guards that each give a choice, or name scopes, add up', async () => {
  const either = ApiSecurity(['basic', apiKey])(() => true);
  const scoped = (scope: string) => ApiSecurity('bearer', [scope])(() => true);
  const { document } = await documented({
    controllers: [
      route('GET', '/choice', ok, { guards: [SignedIn, either] }),
      route('GET', '/scopes', ok, { guards: [SignedIn, scoped('read'), scoped('write')] }),
    ],
  });
  expect(securityOf(document)).toEqual({
    '/choice': [
      { bearer: [], basic: [] },
      { bearer: [], 'X-Key': [] },
    ],
    '/scopes': [{ bearer: ['read', 'write'] }],
  });
});

test('it counts on a parent class, on the method, on the class provided for a token, and on middleware', async () => {
  @Injectable()
  class Staff extends SignedIn {}
  @Injectable()
  class OnMethod {
    @ApiSecurity('basic') canActivate() {
      return true;
    }
  }
  const authenticate = ApiSecurity(apiKey)((_req: unknown, _res: unknown, next: () => void) => next());
  const { document } = await documented({
    controllers: [
      route('GET', '/parent', ok, { guards: [Staff] }),
      route('GET', '/method', ok, { guards: [OnMethod] }),
      route('GET', '/middleware', ok, { middleware: [authenticate] }),
      group({
        providers: [{ provide: SignedIn, useClass: OnMethod }],
        controllers: [route('GET', '/token', ok, { guards: [SignedIn] })],
      }),
    ],
  });
  expect(securityOf(document)).toEqual({
    '/parent': [{ bearer: [] }],
    '/method': [{ basic: [] }],
    '/middleware': [{ 'X-Key': [] }],
    '/token': [{ basic: [] }],
  });
});
