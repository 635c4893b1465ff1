import { IsEmail } from 'class-validator';
import {
  Body,
  BootError,
  Controller,
  Inject,
  Injectable,
  Lifecycle,
  Optional,
  plugin,
  Post,
  token,
  Validator,
} from 'tramline';
import { z } from 'zod';
import { boot, bootProblems } from '../support/serve';

const Handlers = token<object[]>('Handlers');

const compiling = (type: any) => ({
  providers: [
    { provide: token('Check'), useFactory: (validator: any) => validator.compile(type), inject: [Validator] },
  ],
});

test('a constructor that uses an injected property is told when that is set', async () => {
  @Injectable()
  class Early {
    @Inject() lifecycle!: Lifecycle;
    constructor() {
      this.lifecycle.onReady(() => {});
    }
  }
  const [{ fix }] = await bootProblems({ providers: [Early] });
  expect(fix).toMatch(/\(lifecycle\) are set after the constructor.*onStart\(\).*constructor parameters/);
});

test('a list that nothing adds to needs @Optional() and a default', async () => {
  @Injectable()
  class Strict {
    @Inject(Handlers) handlers!: object[];
  }
  @Injectable()
  class Lenient {
    @Optional() @Inject(Handlers) property: object[] = [];
    constructor(@Optional() @Inject(Handlers) readonly parameter: object[] = []) {}
  }
  const [{ fix }] = await bootProblems({ providers: [Strict] });
  expect(fix).toMatch(/mark the property @Optional\(\).*= \[\]/);
  expect((await boot({ providers: [Lenient] })).app.resolve(Lenient)).toEqual({ property: [], parameter: [] });
});

test("a cycle through a list names the member's class", async () => {
  @Injectable()
  class Queue {
    @Inject(Handlers) handlers!: object[];
  }
  @Injectable()
  class Mailer {
    @Inject() queue!: Queue;
  }
  const [{ message }] = await bootProblems({
    providers: [Queue, { provide: Handlers, useClass: Mailer, multi: true }],
  });
  expect(message).toContain('Queue → Handlers → Mailer → Queue');
});

test('a plugin in providers is sent to plugins', async () => {
  expect(await bootProblems({ providers: [plugin({ name: 'queue' }) as any] })).toMatchObject([
    { message: "'queue' is not a provider: it is a plugin.", fix: expect.stringContaining('Put it in the plugins') },
  ]);
});

test.each([undefined, 'name'])('compile(%p) speaks of compile', async (type) => {
  const [{ message, fix }] = await bootProblems(compiling(type));
  expect(fix).toContain('compile(TheDto)');
  expect(message).not.toContain('@Body');
});

test('so does the warning that no group is selected', async () => {
  class User {
    @IsEmail({}, { groups: ['create'] }) email!: string;
  }
  const { logs } = await boot(compiling(User));
  expect(logs).toMatchObject([{ message: expect.stringContaining("compile(TheDto, { groups: ['create'] })") }]);
});

test('an object of schemas is sent to z.object', async () => {
  const shape: any = { a: z.string() };
  @Controller()
  class Routes {
    @Post() add(@Body(shape) _body: unknown) {}
  }
  for (const options of [compiling(shape), { controllers: [Routes] }])
    expect(await bootProblems(options)).toMatchObject([{ message: expect.stringContaining('z.object') }]);
});

test('the fix for an onReady function is about that function', async () => {
  @Injectable()
  class Failing {
    constructor(lifecycle: Lifecycle) {
      lifecycle.onReady(() => JSON.parse('{'));
    }
  }
  expect((await bootProblems({ providers: [Failing] }))[0].fix).toMatch(/^Mend that function/);
});

test("a provider's own problem needs no position", async () => {
  const problem = { code: 'NO_KEY', where: 'mail', message: 'There is no key.', fix: 'Set one.' };
  const useFactory = () => Promise.reject(new BootError([problem]));
  expect(await bootProblems({ providers: [{ provide: Handlers, useFactory }] })).toStrictEqual([
    { ...problem, position: undefined },
  ]);
});
