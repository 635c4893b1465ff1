import { Controller, Get, Inject, Injectable, Optional, token } from 'tramline';
import { bootProblems } from '../support/serve';

async function onlyProblem(options: object) {
  const [problem, ...others] = await bootProblems(options);
  expect(others).toEqual([]);
  return problem;
}

test('NO_PROVIDER shows the whole chain, once however many need it', async () => {
  abstract class Mailer {}
  @Injectable()
  class Signup {
    constructor(readonly mailer: Mailer) {}
  }
  @Controller()
  class Users {
    constructor(
      readonly signup: Signup,
      readonly again: Signup,
    ) {}
    @Get() list() {}
  }
  expect(await onlyProblem({ controllers: [Users] })).toEqual({
    code: 'NO_PROVIDER',
    where: 'Signup.constructor, parameter 1',
    position: expect.stringMatching(/injection-problems\.test\.ts:\d+:\d+$/),
    message: 'Nothing provides Mailer: Users → Signup → Mailer.',
    fix: expect.stringContaining('{ provide: Mailer'),
  });
});

test('ERASED_DEPENDENCY names each possible cause, and @Optional does not hide it', async () => {
  interface Store {
    save(): void;
  }
  @Injectable()
  class Orders {
    constructor(
      @Optional() readonly store: Store,
      @Inject(undefined) readonly cyclic: unknown,
    ) {}
  }
  const problems = await bootProblems({ providers: [Orders] });
  const erased = { code: 'ERASED_DEPENDENCY', message: expect.stringMatching(/interface.*import type.*import cycle/) };
  expect(problems).toEqual([expect.objectContaining(erased), expect.objectContaining(erased)]);
});

test('NO_METADATA names the compilers that emit none', async () => {
  class Orders {
    constructor(readonly store: unknown) {}
  }
  Injectable()(Orders);
  expect(await onlyProblem({ providers: [Orders] })).toMatchObject({
    code: 'NO_METADATA',
    message: expect.stringContaining('esbuild, tsx'),
  });
});

test('NOT_INJECTABLE finds an undecorated constructor, also in a base class', async () => {
  class Base {
    constructor(readonly store: unknown) {}
  }
  @Injectable()
  class Inheriting extends Base {}
  @Injectable()
  class Supplying extends Base {
    constructor() {
      super('own');
    }
  }
  expect(await onlyProblem({ providers: [Inheriting, Supplying] })).toMatchObject({
    code: 'NOT_INJECTABLE',
    where: 'Inheriting',
    fix: expect.stringContaining('Mark Base'),
  });
});

test('DEPENDENCY_CYCLE shows the cycle', async () => {
  const [A, B, C] = ['A', 'B', 'C'].map((name) => token(name));
  const needing = (provide: any, needed: any) => ({ provide, useFactory: () => 1, inject: [needed] });
  const problem = await onlyProblem({ providers: [needing(A, B), needing(B, C), { provide: C, useExisting: A }] });
  expect(problem).toMatchObject({ code: 'DEPENDENCY_CYCLE', message: expect.stringContaining('A → B → C → A') });
});

test('SCOPE_MISMATCH follows a singleton through a transient to the request', async () => {
  @Injectable({ scope: 'request' })
  class Caller {}
  @Injectable({ scope: 'transient' })
  class Audit {
    constructor(readonly caller: Caller) {}
  }
  @Injectable()
  class Orders {
    constructor(readonly audit: Audit) {}
  }
  @Controller()
  class Api {
    constructor(readonly orders: Orders) {}
    @Get() list() {}
  }
  expect(await onlyProblem({ controllers: [Api] })).toMatchObject({
    code: 'SCOPE_MISMATCH',
    where: 'Orders.constructor, parameter 1',
    message: expect.stringContaining('Api → Orders → Audit → Caller'),
  });
});

const Setting = token('Setting');

test.each<[unknown, string]>([
  [undefined, 'neither a class nor an object'],
  [{ provide: 'name', useValue: 1 }, 'not a class or a token'],
  [{ provide: Setting }, 'does not say how'],
  [{ provide: Setting, useValue: undefined }, 'useValue is undefined'],
  [{ provide: Setting, useValue: 1, useClass: Object }, 'both'],
  [{ provide: Setting, useFactory: () => 1, deps: [] }, 'unknown key deps'],
  [{ provide: Setting, useFactory: (_needed: unknown) => 1 }, 'inject lists 0'],
  [{ provide: Setting, useFactory: () => 1, scope: 'session' }, 'scope must be'],
])('BAD_PROVIDER for %j', async (provider, reason) => {
  expect(await onlyProblem({ providers: [provider] })).toMatchObject({
    code: 'BAD_PROVIDER',
    where: 'providers[0]',
    message: expect.stringContaining(reason),
  });
});

test('DUPLICATE_PROVIDER, since order must not decide', async () => {
  expect((await onlyProblem({ providers: [1, 2].map((useValue) => ({ provide: Setting, useValue })) })).code).toBe(
    'DUPLICATE_PROVIDER',
  );
});

test('UNUSED_OVERRIDE', async () => {
  expect((await onlyProblem({ overrides: [{ provide: Setting, useValue: 1 }] })).code).toBe('UNUSED_OVERRIDE');
});

test('BAD_TOKEN for a string and a forward reference', async () => {
  const problems = await bootProblems({
    providers: [{ provide: Setting, useFactory: () => 1, inject: ['CONFIG', () => Setting] as any }],
  });
  expect(problems.map(({ code }) => code)).toEqual(['BAD_TOKEN', 'BAD_TOKEN']);
});

test('PROVIDER_FAILED when a factory would inject undefined', async () => {
  @Injectable()
  class Client {
    constructor(@Inject(Setting) readonly url: string) {}
  }
  const problem = await onlyProblem({
    providers: [Client, { provide: Setting, useFactory: () => process.env.NOT_SET }],
  });
  expect(problem).toMatchObject({
    code: 'PROVIDER_FAILED',
    message: expect.stringContaining('Setting gave undefined'),
  });
});

test('injecting a static property is refused at once', () => {
  class Client {}
  expect(() => (Inject(Setting) as any)(Client, 'url')).toThrow('Client.url cannot be injected');
});
