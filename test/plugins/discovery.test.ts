import { Controller, createMetadata, Discovery, Get, group, Injectable, token, type AppOptions } from 'tramline';
import { boot, bootProblems, gate } from '../support/serve';

const On = createMetadata<string>('On');
const Other = createMetadata<string>('Other');

@Injectable()
class Finder {
  constructor(readonly discovery: Discovery) {}
}

async function discoveryOf({ providers = [], ...options }: AppOptions) {
  const booted = await boot({ providers: [Finder, ...providers], ...options });
  return { ...booted, discovery: booted.app.resolve(Finder).discovery };
}

test('find() gives each use, on classes and methods, inherited ones too', async () => {
  @On('class')
  class Base {
    @On('a') @On('b') @Other('c') twice() {}
    @On('old') marked() {}
    @On('kept') plain() {}
  }
  @Injectable()
  class Sub extends Base {
    @On('new') override marked() {}
    override plain() {}
  }
  @Controller()
  class Routes {
    constructor(_sub: Sub) {}
    @Get() list() {}
    @On('controller') listen() {}
  }
  const { discovery, logs } = await discoveryOf({
    controllers: [Routes, group({ path: '/again', controllers: [Routes] })],
  });
  expect(discovery.find(On)).toEqual([
    { class: Routes, method: 'listen', value: 'controller' },
    { class: Sub, method: undefined, value: 'class' },
    { class: Sub, method: 'twice', value: 'a' },
    { class: Sub, method: 'twice', value: 'b' },
    { class: Sub, method: 'marked', value: 'new' },
    { class: Sub, method: 'plain', value: 'kept' },
  ]);
  expect(logs).toEqual([]);
});

test('it sees values, factories and the members of a list, each instance once, and follows an update', async () => {
  class Listener {
    constructor(readonly name: string) {}
    @On('a') hear() {
      return this.name;
    }
  }
  @Controller()
  class Later {
    @Get() @On('b') list() {
      return 'later';
    }
  }
  const [Value, Same, Made, List] = ['Value', 'Same', 'Made', 'List'].map(token);
  const { app, discovery } = await discoveryOf({
    providers: [
      { provide: Value, useValue: new Listener('value') },
      { provide: Same, useFactory: (value) => value, inject: [Value] },
      { provide: Made, useFactory: async () => new Listener('made') },
      { provide: List, useValue: new Listener('member'), multi: true },
    ],
  });
  await app.update({ controllers: [Later] });
  const heard = await Promise.all(discovery.find(On).map((use) => discovery.call(use)));
  expect(heard.sort()).toEqual(['later', 'made', 'member', 'value']);
});

describe('call()', () => {
  const log: string[] = [];
  let made = 0;
  @Injectable({ scope: 'request' })
  class Work {
    readonly id = ++made;
    async onStart() {}
    onStop() {
      log.push(`stop ${this.id}`);
    }
  }
  @Injectable({ scope: 'request' })
  @On('class')
  class Job {
    constructor(private readonly work: Work) {}
    @On('job') async run(task: () => unknown) {
      await task();
      return this.work.id;
    }
  }
  beforeEach(() => (made = log.length = 0));

  test('has a request scope of its own, which is stopped whatever happens', async () => {
    const { discovery } = await discoveryOf({ providers: [Job] });
    const [onClass, use] = discovery.find(On);
    expect([await discovery.call(use, () => {}), await discovery.call({ ...use }, () => {})]).toEqual([1, 2]);
    await expect(discovery.call(use, () => JSON.parse('{'))).rejects.toThrow('JSON');
    expect(log).toEqual(['stop 1', 'stop 2', 'stop 3']);
    await expect(discovery.call(onClass)).rejects.toThrow('no method to call');
    await expect(discovery.call(undefined as any)).rejects.toThrow('takes what find() gave');
  });

  test('is waited for by close(), and refused after it', async () => {
    const { app, discovery } = await discoveryOf({ providers: [Job], shutdown: { drainMs: 10_000 } });
    const { open, opened } = gate();
    const use = discovery.find(On)[1];
    void discovery.call(use, () => opened);
    const closing = app.close().then(() => log.push('closed'));
    setTimeout(open, 50);
    await closing;
    expect(log).toEqual(['stop 1', 'closed']);
    await expect(discovery.call(use)).rejects.toThrow('has been closed');
  });
});

test('a marker that cannot be called, and what is no marker, stop the boot', async () => {
  class Misplaced {
    @On('a') static fixed() {}
    @(On('b') as any) field = () => {};
    @On('c') get value() {
      return 1;
    }
  }
  expect((await bootProblems({ providers: [Finder, Misplaced] })).map(({ code }) => code)).toEqual(
    Array(3).fill('MISPLACED_MARKER'),
  );
  expect((await boot({ providers: [Misplaced] })).logs).toEqual([]);

  const asking = {
    provide: token('Asking'),
    useFactory: (discovery: any) => discovery.find('On'),
    inject: [Discovery],
  };
  expect(await bootProblems({ providers: [asking] })).toMatchObject([
    { code: 'BAD_MARKER', position: expect.stringContaining('discovery.test.ts') },
  ]);
});

test("a marker on a controller's method that is no route is a slip, if nothing looks for markers", async () => {
  @Controller()
  class Routes {
    @On('a') forgotten() {}
  }
  expect((await boot({ controllers: [Routes] })).logs).toMatchObject([{ code: 'NOT_A_ROUTE' }]);
});
