import { Controller, Get, Injectable, Lifecycle, route, token } from 'tramline';
import { boot, bootProblems, gate, serve, until } from '../support/serve';

let log: string[];
beforeEach(() => (log = []));

const note = (text: string) => async () => void log.push(await Promise.resolve(text));
const hooks = (register: (lifecycle: Lifecycle) => unknown) => ({
  provide: token('Hooks'),
  useFactory: (lifecycle: any) => (register(lifecycle), {}),
  inject: [Lifecycle],
});

@Injectable()
class Database {
  onStart = note('start');
  onStop = note('stop');
  onReady = note('a method of that name');
}

test('onReady runs after every provider has started, and onClosing before the drain', async () => {
  const { open, opened } = gate<string>();
  const { app, url } = await serve({
    providers: [
      hooks((lifecycle) => (lifecycle.onReady(note('ready')), lifecycle.onClosing(async () => open('released')))),
      Database,
    ],
    controllers: [route('GET', '/', () => (log.push('request'), opened))],
    shutdown: { drainMs: 10_000 },
  });
  const response = fetch(url);
  await until(() => log.includes('request'));
  await app.close();
  expect(await (await response).text()).toBe('released');
  expect(log).toEqual(['start', 'ready', 'request', 'stop']);
});

test('an onReady that fails ends the boot, and undoes what had begun', async () => {
  const failing = hooks((lifecycle) => {
    lifecycle.onClosing(note('closing'));
    lifecycle.onReady(() => JSON.parse('{'));
    lifecycle.onReady(note('never'));
  });
  expect(await bootProblems({ providers: [Database, failing] })).toMatchObject([
    { code: 'PROVIDER_FAILED', where: 'Lifecycle.onReady()', position: expect.stringContaining('lifecycle.test.ts') },
  ]);
  expect(log).toEqual(['start', 'closing', 'stop']);
});

test('an onClosing that fails or hangs is logged, and the rest still runs', async () => {
  const { app, logs } = await boot({
    providers: [
      Database,
      hooks((lifecycle) =>
        [() => JSON.parse('{'), () => new Promise(() => {}), note('closing')].forEach((run) =>
          lifecycle.onClosing(run),
        ),
      ),
    ],
  });
  jest.useFakeTimers();
  const closing = app.close();
  await jest.advanceTimersByTimeAsync(10_000);
  jest.useRealTimers();
  await closing;
  expect(log).toEqual(['start', 'closing', 'stop']);
  expect(logs.map(({ err }) => err.message)).toEqual([
    expect.stringContaining('JSON'),
    'It did not finish within 10000 ms.',
  ]);
});

test('a function that is given later runs too, and one that fails an update leaves the old routes', async () => {
  const controllerWith = (path: string, run: () => unknown) => {
    @Controller(path)
    class Late {
      constructor(lifecycle: Lifecycle) {
        lifecycle.onReady(run);
      }
      @Get() list() {}
    }
    return Late;
  };
  const { app, http } = await serve({});
  await app.update({ controllers: [controllerWith('/a', note('updated'))] });
  expect(log).toEqual(['updated']);
  await expect(app.update({ controllers: [controllerWith('/b', () => JSON.parse('{'))] })).rejects.toThrow(
    'PROVIDER_FAILED',
  );
  await http.get('/a').expect(204);
  app.resolve(Lifecycle).onReady(note('at once'));
  await until(() => log.includes('at once'));
});
