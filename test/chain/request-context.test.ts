import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Injectable, RequestContext, route } from 'tramline';
import { serve } from '../support/serve';

@Injectable()
class Repository {
  constructor(private readonly request: RequestContext) {}
  async tag() {
    await sleep(1);
    return this.request.current()?.locals.tag;
  }
}

@Injectable()
class Service {
  constructor(private readonly repository: Repository) {}
  async tag() {
    await sleep(2);
    return this.repository.tag();
  }
}

@Controller()
class Tags {
  constructor(private readonly service: Service) {}
  @Get() tag() {
    return this.service.tag();
  }
}

const tagging = (req, res, next) => ((res.locals.tag = req.query.tag), next());
const tags = Array.from({ length: 100 }, (_, index) => `tag ${index}`);
const askAll = (url: string) => Promise.all(tags.map(async (tag) => (await fetch(`${url}/?tag=${tag}`)).text()));

test('a service three calls deep sees its own request, for each of 100 at once', async () => {
  const { url } = await serve({ middleware: [tagging], controllers: [Tags] });
  expect(await askAll(url)).toEqual(tags);
});

test("it survives middleware whose callback runs in another request's context", async () => {
  const pool = new EventEmitter().setMaxListeners(0);
  const batched = (_req, _res, next) =>
    pool.once('ready', next).listenerCount('ready') === tags.length && pool.emit('ready');
  const { url } = await serve({ middleware: [tagging, batched], controllers: [Tags] });
  expect(await askAll(url)).toEqual(tags);
});

test('it works for a service that is first resolved during a request', async () => {
  const { url } = await serve({
    middleware: [tagging],
    controllers: [route('GET', '/', async (ctx) => (await sleep(5), ctx.resolve(Service).tag()))],
  });
  expect(await askAll(url)).toEqual(tags);
});

test('outside a request there is none', async () => {
  const { app } = await serve({ controllers: [Tags] });
  expect(app.resolve(RequestContext).current()).toBeUndefined();
});

test('AsyncLocalStorage stays off in an app that does not inject it', async () => {
  const run = jest.spyOn(require('node:async_hooks').AsyncLocalStorage.prototype, 'run');
  const plain = await serve({ controllers: [route('GET', '/', () => 'plain')] });
  const ours = () => run.mock.calls.filter(([store]: any) => store?.req).length;
  await plain.http.get('/').expect('plain');
  expect(ours()).toBe(0);
  await (await serve({ controllers: [Tags] })).http.get('/');
  expect(ours()).toBeGreaterThan(0);
  run.mockRestore();
});
