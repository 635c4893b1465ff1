import { Exclude } from 'class-transformer';
import { createHmac } from 'node:crypto';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  Controller,
  Get,
  Headers,
  Injectable,
  Post,
  RawBody,
  RequestContext,
  UnauthorizedError,
  isReply,
  redirect,
  route,
  type Context,
} from 'tramline';
import { serve } from '../support/serve';

test('a database from an async factory is connected, once, before the first request', async () => {
  abstract class Database {
    abstract stops: string[];
  }
  @Controller()
  class Stops {
    constructor(private readonly database: Database) {}
    @Get() list() {
      return this.database.stops;
    }
  }
  const connected = jest.fn(() => ({ stops: ['Depot'] }));
  const providers = [{ provide: Database, useFactory: () => nextTurn().then(connected) }];
  const { http } = await serve({ controllers: [Stops], providers });
  expect(connected).toHaveBeenCalledTimes(1);
  await http.get('/').expect(['Depot']);
  expect(connected).toHaveBeenCalledTimes(1);
});

test('an envelope around every response leaks no excluded field, and leaves redirects and streams alone', async () => {
  class Account {
    name = 'depot';
    @Exclude() passwordHash = 'hidden';
  }
  async function envelope(_ctx: Context, next: () => Promise<unknown>) {
    const result = await next();
    return isReply(result) ? result : { data: { ...(result as object) } };
  }
  const { http } = await serve({
    interceptors: [envelope],
    controllers: [
      route('GET', '/account', () => new Account()),
      route('GET', '/moved', () => redirect('/account')),
      route('GET', '/export', ({ res }) => (res.type('csv'), Readable.from(['a,', 'b']))),
    ],
  });
  await http.get('/account').expect({ data: { name: 'depot' } });
  await http.get('/moved').expect(302, '').expect('Location', '/account');
  await http.get('/export').expect(200, 'a,b');
});

test("a service deep in each of 100 concurrent requests reads that request's own id", async () => {
  @Injectable()
  class Log {
    constructor(private readonly request: RequestContext) {}
    id = () => nextTurn().then(() => this.request.current()?.id);
  }
  @Injectable()
  class Store {
    constructor(private readonly log: Log) {}
    save = () => nextTurn().then(this.log.id);
  }
  const ids = route('GET', '/', async (ctx) => ({ outer: ctx.id, inner: await ctx.resolve(Store).save() }));
  const { http } = await serve({ providers: [Store], controllers: [ids] });
  const answers = await Promise.all(Array.from({ length: 100 }, async () => (await http.get('/')).body));
  expect(answers.map(({ inner }) => inner)).toEqual(answers.map(({ outer }) => outer));
  expect(new Set(answers.map(({ inner }) => inner)).size).toBe(100);
});

test("a webhook's signature is checked against the bytes that were sent", async () => {
  const sign = (bytes: Buffer | string) => createHmac('sha256', 'only for tests').update(bytes).digest('hex');
  @Controller()
  class Webhooks {
    @Post() receive(@RawBody() bytes: Buffer, @Headers('x-signature') signature: string) {
      if (sign(bytes) !== signature) throw new UnauthorizedError();
    }
  }
  const { http } = await serve({ controllers: [Webhooks] });
  const signed = '{ "total":  1.50, "city": "Zürich" }';
  const post = (text: string) => http.post('/').type('json').set('X-Signature', sign(signed)).send(text);
  await post(signed).expect(204);
  await post(JSON.stringify(JSON.parse(signed))).expect(401);
});
