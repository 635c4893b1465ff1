import { join } from 'node:path';
import { BootError, Controller, Get, group, Injectable, route } from 'tramline';
import { run } from '../support/outside';
import { gate, serve } from '../support/serve';

const saying = (text: string, path = '/') => route('GET', path, () => text);

test('routes and middleware are added, replaced and removed; what is not named stays', async () => {
  const stamp = (_req, res, next) => (res.set('X-Stamp', 'yes'), next());
  const { app, http } = await serve({ controllers: [saying('old'), saying('gone', '/gone')] });
  await app.update({ middleware: [stamp] });
  await http.get('/').expect('old').expect('X-Stamp', 'yes');
  await app.update({ controllers: [saying('new'), saying('added', '/added')] });
  await http.get('/').expect('new').expect('X-Stamp', 'yes');
  await http.get('/added').expect('added');
  await http.get('/gone').expect(404);
});

test('a request under way finishes on the old table, even if it moves to another route', async () => {
  const [entered, held] = [gate(), gate()];
  const holding = async (req, _res, next) => {
    entered.open();
    await held.opened;
    req.url = '/target';
    next();
  };
  const { app, http } = await serve({ middleware: [holding], controllers: [saying('old', '/target')] });
  const answer = http.get('/').then(({ text }) => text);
  await entered.opened;
  await app.update({ controllers: [saying('new', '/target')] });
  held.open();
  expect(await answer).toBe('old');
});

test('singletons live on, new ones start, and a failed update changes nothing', async () => {
  const events: string[] = [];
  @Injectable()
  class Visits {
    count = 0;
    onStop() {
      events.push('stop Visits');
    }
  }
  @Injectable()
  class Fresh {
    onStart() {
      events.push('start Fresh');
    }
    onStop() {
      events.push('stop Fresh');
    }
  }
  @Controller()
  class First {
    constructor(private readonly visits: Visits) {}
    @Get() visit() {
      return ++this.visits.count;
    }
  }
  @Controller()
  class Second extends First {
    constructor(visits: Visits, _fresh: Fresh) {
      super(visits);
    }
  }
  @Controller()
  class Failing extends Second {
    onStart() {
      throw new Error('no');
    }
  }
  const { app, http } = await serve({ controllers: [First] });
  await http.get('/').expect('1');
  await expect(app.update({ controllers: [First, Second] })).rejects.toBeInstanceOf(BootError);
  await expect(app.update({ guards: [] } as any)).rejects.toBeInstanceOf(BootError);
  await expect(app.update({ controllers: [Failing] })).rejects.toBeInstanceOf(BootError);
  expect([app.routes()[0].controller, events.splice(0)]).toEqual([First, ['start Fresh', 'stop Fresh']]);
  await app.update({ controllers: [Second] });
  await http.get('/').expect('2');
  expect(events).toEqual(['start Fresh']);
});

test('updates that overlap apply in the order of their calls', async () => {
  const { app, http } = await serve({});
  await Promise.all([
    app.update({ controllers: [saying('first')] }),
    app.update({ middleware: [] }),
    app.update({ controllers: [saying('last')] }),
  ]);
  await http.get('/').expect('last');
});

test('1,000 updates under load fail no request, and keep no old table in memory', async () => {
  const report = JSON.parse(
    await run(__dirname, process.execPath, ['--expose-gc', join(__dirname, 'fixtures/update-under-load.js')]),
  );
  expect(report).toMatchObject({ updates: 1000, failed: 0 });
  expect(report.served).toBeGreaterThan(1000);
  expect(report.controllersAlive).toBeLessThan(10);
  expect(report.grownBytes).toBeLessThan(1_000_000);
}, 120_000);

test("a group's singletons live on when the group is written anew, and its sibling has its own", async () => {
  class Counter {
    count = 0;
  }
  const counting = (path: string) =>
    group({ path, providers: [Counter], controllers: [route('GET', '/', (ctx) => ++ctx.resolve(Counter).count)] });
  const { app, http } = await serve({ controllers: [counting('/a')] });
  await http.get('/a').expect('1');
  await app.update({ controllers: [counting('/b'), counting('/a')] });
  await http.get('/a').expect('2');
  await http.get('/b').expect('1');
});

test('a failed update leaves running the transient providers of live singletons', async () => {
  @Injectable({ scope: 'transient' })
  class Connection {
    onStop = jest.fn();
  }
  @Controller()
  class Live {
    constructor(readonly connection: Connection) {}
    @Get() get() {}
  }
  @Controller('/failing')
  class Failing extends Live {
    onStart = () => JSON.parse('{');
  }
  const { app } = await serve({ controllers: [Live] });
  await expect(app.update({ controllers: [Live, Failing] })).rejects.toBeInstanceOf(BootError);
  expect(app.resolve(Live).connection.onStop).not.toHaveBeenCalled();
});
