import { setTimeout as sleep } from 'node:timers/promises';
import { BootError, Controller, Get, Injectable, token } from 'tramline';
import { boot, bootProblems } from '../support/serve';

function layers(failing?: 'start' | 'stop') {
  const events: string[] = [];
  class Traced {
    async onStart() {
      await sleep(1);
      if (failing === 'start' && this instanceof Api) throw new Error('port is taken');
      events.push(`start ${this.constructor.name}`);
    }
    async onStop() {
      await sleep(1);
      if (failing === 'stop' && this instanceof Cache) throw new Error('stuck');
      events.push(`stop ${this.constructor.name}`);
    }
  }
  @Injectable()
  class Database extends Traced {}
  @Injectable()
  class Cache extends Traced {
    constructor(readonly database: Database) {
      super();
    }
  }
  @Controller()
  class Api extends Traced {
    constructor(
      readonly cache: Cache,
      readonly database: Database,
    ) {
      super();
    }
    @Get() get() {}
  }
  return { events, Api, Database };
}

test('onStart runs in dependency order before the app is given out, and onStop in reverse, once', async () => {
  const { events, Api, Database } = layers();
  const providers = [
    { provide: token('Alias'), useExisting: Database },
    { provide: token('HandedOn'), useFactory: (database: object) => database, inject: [Database] },
  ];
  const { app } = await boot({ controllers: [Api], providers });
  expect(events.splice(0)).toEqual(['start Database', 'start Cache', 'start Api']);
  await Promise.all([app.close(), app.close()]);
  expect(events).toEqual(['stop Api', 'stop Cache', 'stop Database']);
});

test('after a failed start, what had started is stopped, and the error is the cause', async () => {
  const { events, Api } = layers('start');
  const error = await boot({ controllers: [Api] }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BootError);
  expect(error.problems).toEqual([
    expect.objectContaining({ code: 'PROVIDER_FAILED', where: 'Api', message: 'Api failed to start: port is taken' }),
  ]);
  expect(error.cause.message).toBe('port is taken');
  expect(events).toEqual(['start Database', 'start Cache', 'stop Cache', 'stop Database']);
});

test('an onStop that throws is logged, and the rest still run', async () => {
  const { events, Api } = layers('stop');
  const { app, logs } = await boot({ controllers: [Api] });
  await app.close();
  expect(events.slice(3)).toEqual(['stop Api', 'stop Database']);
  expect(logs).toEqual([expect.objectContaining({ level: 'error', message: 'Cache.onStop() failed.' })]);
});

test('nothing is constructed while there is a wiring mistake', async () => {
  const { events, Api } = layers();
  await bootProblems({ controllers: [Api], middleware: [undefined as any] });
  expect(events).toEqual([]);
});

test('an onStop that hangs is given up on, and the rest still run', async () => {
  const stopped = jest.fn();
  const providers = [stopped, () => new Promise(() => {})].map((onStop) => ({
    provide: token('Part'),
    useValue: { onStop },
  }));
  const { app, logs } = await boot({ providers });
  jest.useFakeTimers();
  await Promise.all([app.close(), jest.advanceTimersByTimeAsync(10_000)]).finally(() => jest.useRealTimers());
  expect([stopped.mock.calls.length, logs[0].err.message]).toEqual([1, 'It did not finish within 10000 ms.']);
});
