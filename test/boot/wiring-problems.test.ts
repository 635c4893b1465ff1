import { readFileSync } from 'node:fs';
import {
  BodyOptions,
  BootError,
  Catch,
  Controller,
  Get,
  group,
  Header,
  health,
  HttpCode,
  mount,
  Param,
  Priority,
  ResolveParam,
  route,
  Timeout,
  UseGuards,
  UseMiddleware,
  When,
} from 'tramline';
import { echo } from '../support/routes';
import { boot, bootProblems } from '../support/serve';

const sourceLine = (position?: string) =>
  readFileSync(__filename, 'utf8').split('\n')[Number(position!.split(':').at(-2)) - 1].trim();

test('every slip is reported at once, each at its decorator and with a fix', async () => {
  @Controller('/users/:userId')
  class Slips {
    @Get('/a')
    first() {}

    @Get('/a/')
    second() {}

    @Get('./en')
    english() {}

    @Get('/b')
    @UseMiddleware(undefined as any)
    guarded() {}

    @Get('/c')
    misspelt(@Param('userID') _id: string) {}
  }
  const error = await boot({ controllers: [Slips] }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BootError);
  expect(error.problems.map(({ where, position, fix }) => [where, sourceLine(position), fix])).toEqual([
    ['Slips.english', "@Get('./en')", "Write '/en'."],
    ['Slips.guarded', '@UseMiddleware(undefined as any)', expect.stringContaining('import')],
    [
      expect.stringContaining('Slips.misspelt'),
      expect.stringContaining("@Param('userID')"),
      expect.stringContaining('userId'),
    ],
    ['Slips.second', "@Get('/a/')", expect.stringContaining('@When')],
  ]);
  for (const { code, position, message, fix } of error.problems)
    for (const part of [code, position, message, fix]) expect(error.message).toContain(part);
});

class NoMethod {}
class Instantiated {
  canActivate() {}
}
@Catch(undefined as any)
class CatchesNothing {
  catch() {}
}
const decorated = (decorator: any) => {
  @Controller()
  class One {
    @Get('/:id') @decorator one() {}
  }
  return { controllers: [One] };
};

test.each<[code: string, text: string, options: any]>([
  ['NOT_A_CONTROLLER', '@Controller()', { controllers: [NoMethod] }],
  ['NOT_A_CONTROLLER', 'import cycle', { controllers: [undefined] }],
  ['BAD_STEP', 'no canActivate() method', { guards: [NoMethod] }],
  ['BAD_STEP', 'it is an instance', { guards: [new Instantiated()] }],
  ['BAD_STEP', 'belongs in middleware', { guards: [(_req, _res, _next) => {}] }],
  ['BAD_STEP', 'belongs in filters', { middleware: [(_error, _req, _res, _next) => {}] }],
  ['BAD_STEP', 'needs all four', { filters: [(_error, _req, _res) => {}] }],
  ['BAD_STEP', "app's middleware", decorated(UseMiddleware(mount('/a', () => {}) as any))],
  ['BAD_STEP', 'undefined', { middleware: [mount('/a', undefined as any)] }],
  ['BAD_STEP', 'belongs in filters', { middleware: [mount('/', (_error, _req, _res, _next) => {})] }],
  ['BAD_OPTION', 'one parameter', { controllers: [route('GET', '/', ((_req, _res) => {}) as any)] }],
  ['UNKNOWN_RESOLVER_PARAM', 'Did you mean "id"', decorated(ResolveParam('Id', () => 1))],
  ['UNKNOWN_OPTION', 'Did you mean middleware', { middlewares: [] }],
  ['UNKNOWN_OPTION', 'Did you mean limits.handlerMs', { limits: { handlerMS: 5 } }],
  ['UNKNOWN_OPTION', 'Did you mean guards', { controllers: [group({ guard: [], controllers: [] } as any)] }],
  ['UNKNOWN_OPTION', 'Did you mean guards', { controllers: [echo('/', 'GET', { gaurds: [] } as any)] }],
  ['UNKNOWN_OPTION', 'Did you mean limit', decorated(BodyOptions({ limits: 1 } as any))],
  ['BAD_OPTION', 'whole number of bytes', { limits: { body: '1mb' } }],
  ['BAD_OPTION', 'milliseconds', { shutdown: { drainMs: -1 } }],
  ['BAD_OPTION', "'strip' or 'reject'", { validation: { unknown: 'keep' } }],
  ['BAD_OPTION', 'an array', { guards: () => true }],
  ['BAD_OPTION', 'info, warn and error', { logger: true }],
  ['BAD_OPTION', 'HTTP verb', { controllers: [route('FETCH', '/', () => {})] }],
  ['BAD_OPTION', 'a function', { controllers: [route('GET', '/', undefined as any)] }],
  ['BAD_OPTION', 'controllers', { controllers: [group({ path: '/a' } as any)] }],
  ['BAD_OPTION', 'Roles(', { controllers: [echo('/', 'GET', { meta: [{ roles: [] }] } as any)] }],
  ['BAD_OPTION', 'database', { controllers: [health({ checks: { database: true as any } })] }],
  ['BAD_OPTION', '@Catch', { filters: [CatchesNothing] }],
  ['BAD_OPTION', '@HttpCode', decorated(HttpCode(99))],
  ['BAD_OPTION', '@Timeout', decorated(Timeout(2 ** 31))],
  ['BAD_OPTION', '@Priority', decorated(Priority(NaN))],
  ['BAD_OPTION', '@When', decorated(When(true as any))],
  ['UNUSABLE_OPTION', 'Invalid character', decorated(Header('X-A', 'a\r\nb'))],
  ['UNUSABLE_OPTION', 'trustProxy', { trustProxy: 'not an address' }],
  ['UNUSABLE_OPTION', 'https', { https: { key: 'no key', cert: 'no certificate' } }],
  ['BAD_PATTERN', 'wildcard', { prefix: '/*' }],
])('%s that mentions %s', async (code, text, options) => {
  const problems = await bootProblems(options);
  expect(problems.map((problem) => problem.code)).toEqual([code]);
  expect(`${problems[0].message} ${problems[0].fix}`).toContain(text);
  expect(problems[0].position).toMatch(/test[\\/].+\.ts:\d+:\d+$/);
});

test('MISPLACED_DECORATOR for a static method and a property', async () => {
  @Controller()
  class Misplaced {
    @Get('/a') static fixed() {}
    @(Get('/b') as any) arrow = () => {};
  }
  const problems = await bootProblems({ controllers: [Misplaced] });
  expect(problems.map(({ code }) => code)).toEqual(['MISPLACED_DECORATOR', 'MISPLACED_DECORATOR']);
});

test('likely slips are logged, and the app boots', async () => {
  @Controller('/health')
  class Health {
    @Get('/health') check() {}
    @UseGuards(() => true) forgotten() {}
  }
  @Controller()
  class Empty {}
  const { app, logs } = await boot({
    controllers: [Health, Empty, group({ guards: undefined, controllers: [] })],
    params: { userId: () => 1 },
  });
  expect(logs.map(({ level, code }) => `${level} ${code}`)).toEqual([
    'warn REPEATED_PATH',
    'warn NOT_A_ROUTE',
    'warn NO_ROUTES',
    'warn UNDEFINED_OPTION',
    'warn UNUSED_RESOLVER',
  ]);
  expect(app.routes().map(({ path }) => path)).toEqual(['/health/health']);
});

test('standard decorators are refused with the setting to change', () => {
  expect(() => (Controller() as any)(class {}, { kind: 'class' })).toThrow(/experimentalDecorators/);
  expect(() => (Get() as any)(() => {}, { kind: 'method' })).toThrow(/experimentalDecorators/);
});

test('RESERVED_NAME for a route that would run as a lifecycle hook', async () => {
  @Controller()
  class Jobs {
    @Get('/start') onStart() {}
  }
  expect((await bootProblems({ controllers: [Jobs] })).map(({ code }) => code)).toEqual(['RESERVED_NAME']);
});
