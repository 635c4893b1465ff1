import { AsyncLocalStorage } from 'node:async_hooks';
import { tracingChannel } from 'node:diagnostics_channel';
import {
  AppLogger,
  Catch,
  ConflictError,
  Context,
  createMetadata,
  createParamDecorator,
  Ctx,
  Inject,
  Injectable,
  RequestContext,
  UseFilters,
  UseGuards,
  UseInterceptors,
  type MiddlewareFunction,
  type StepEvent,
} from 'tramline';
import { Message, OnClose, OnMessage, OnOpen, WebSocketController } from 'tramline/ws';
import { until } from '../support/serve';
import { connect, refusalOf, serveSockets } from './client';

test("a method's guard runs for each message, before validation, even if the class has it too", async () => {
  let isMember = true;
  const member = jest.fn(async (_: Context) => isMember);
  @WebSocketController()
  @UseGuards(member)
  class Room {
    @OnMessage('say') @UseGuards(member) say(@Message() text: string) {
      return text;
    }
    @OnMessage('look') look() {}
  }
  const client = await connect((await serveSockets({ controllers: [Room] })).url);
  expect((await client.ask('say', 'hi')).data).toBe('hi');
  expect(member.mock.lastCall![0]).toMatchObject({ body: 'hi', route: { handler: 'say' } });
  isMember = false;
  expect(await client.ask('say', 7)).toMatchObject({ event: 'error', data: { status: 403 } });
  expect(await client.ask('look')).toMatchObject({ event: 'look' });
  expect(member).toHaveBeenCalledTimes(3);
});

test("the app's guard sees the metadata of a handler", async () => {
  const Role = createMetadata<string>('Role');
  const hasRole = ({ route, query }: Context) => [undefined, query.role].includes(route.meta(Role));
  @WebSocketController('/room')
  class Room {
    @OnMessage('ban') @Role('admin') ban() {}
  }
  @WebSocketController('/office')
  class Office {
    @OnOpen() @Role('admin') open() {}
  }
  const { url } = await serveSockets({ controllers: [Room, Office], guards: [hasRole] });
  expect((await (await connect(`${url}/room?role=guest`)).ask('ban')).data).toMatchObject({ status: 403 });
  expect(await (await connect(`${url}/room?role=admin`)).ask('ban')).toEqual({ event: 'ban', id: 1 });
  expect(await refusalOf(`${url}/office?role=guest`)).toMatchObject({ status: 403 });
});

test("the class's and the method's interceptors and filters act on messages, and the app's do not", async () => {
  const wrap = (key: string) => async (_: Context, next: () => Promise<unknown>) => ({ [key]: await next() });
  @Catch(RangeError)
  class AsConflict {
    catch() {
      throw new ConflictError('Out of range.');
    }
  }
  @WebSocketController()
  @UseInterceptors(wrap('class'))
  @UseFilters(AsConflict)
  class Room {
    @OnMessage('get') @UseInterceptors(wrap('method')) get() {
      return 1;
    }
    @OnMessage('range') range() {
      throw new RangeError();
    }
    @OnMessage('own') @UseFilters(async () => ({ code: 'OWN' })) own() {
      throw new ConflictError();
    }
    @OnMessage('plain') plain() {
      throw new ConflictError('Plain.');
    }
  }
  const { url, logs } = await serveSockets({
    controllers: [Room],
    interceptors: [wrap('app')],
    filters: [() => 'app'],
  });
  const client = await connect(url);
  expect((await client.ask('get')).data).toEqual({ class: { method: 1 } });
  expect((await client.ask('range')).data).toMatchObject({ status: 409, detail: 'Out of range.' });
  expect(await client.ask('own')).toEqual({ event: 'error', data: { code: 'OWN' }, id: 1 });
  expect((await client.ask('plain')).data).toMatchObject({ detail: 'Plain.' });
  expect(logs).toEqual([]);
});

test('the request scope is shared with the guard, and lasts until @OnClose has ended', async () => {
  const happened: string[] = [];
  @Injectable({ scope: 'request' })
  class Visit {
    count = 0;
    onStop() {
      happened.push(`stopped at ${this.count}`);
    }
  }
  @WebSocketController()
  @UseGuards((ctx) => (ctx.resolve(Visit).count = 10) > 0)
  class Room {
    constructor(private readonly visit: Visit) {}
    @OnMessage('count') count(@Inject(Visit) same: Visit) {
      return same === this.visit && ++this.visit.count;
    }
    @OnClose() async close() {
      await new Promise(setImmediate);
      happened.push('closed');
    }
  }
  const { url } = await serveSockets({ controllers: [Room] });
  const [ada, bob] = [await connect(url), await connect(url)];
  const counts = [await ada.ask('count'), await bob.ask('count'), await ada.ask('count')];
  expect([counts.map(({ data }) => data), happened]).toEqual([[11, 11, 12], []]);
  ada.ws.close();
  await until(() => happened.length === 2);
  expect(happened).toEqual(['closed', 'stopped at 12']);
});

describe("what the upgrade's steps have left reaches a message", () => {
  const tenant = new AsyncLocalStorage<unknown>();
  const signIn: MiddlewareFunction = (req, res, next) => {
    res.locals.user = req.query.user;
    tenant.run(req.query.user, next);
  };
  const User = createParamDecorator(({ locals }) => locals.user);

  @WebSocketController()
  class ByContext {
    @OnMessage('who') who(@Ctx() ctx: Context) {
      return ctx.locals.user;
    }
  }
  @WebSocketController()
  class ByDecorator {
    @OnMessage('who') who(@User() user: string) {
      return user;
    }
  }
  @WebSocketController()
  class ByStorage {
    @OnMessage('who') async who() {
      await new Promise(setImmediate);
      return tenant.getStore();
    }
  }
  @WebSocketController()
  class ByRequestContext {
    constructor(
      private readonly request: RequestContext,
      readonly log: AppLogger,
    ) {}
    @OnMessage('who') async who() {
      await new Promise(setImmediate);
      return this.request.current()!.req.query.user;
    }
  }
  @WebSocketController()
  class ByInjectedContext {
    constructor(private readonly ctx: Context) {}
    @OnMessage('who') who() {
      return this.ctx.locals.user;
    }
  }
  class FromLocals {
    transform(_: unknown, ctx: Context) {
      return ctx.locals.user;
    }
  }
  @WebSocketController()
  class ByPipe {
    @OnMessage('who') who(@Message(FromLocals) user: string) {
      return user;
    }
  }

  const controllers = [ByContext, ByDecorator, ByStorage, ByRequestContext, ByInjectedContext, ByPipe];
  test.each(controllers.map((each) => [each.name, each] as const))('%s', async (_, controller) => {
    const { url } = await serveSockets({ controllers: [controller], middleware: [signIn] });
    const clients = [await connect(`${url}?user=ada`), await connect(`${url}?user=bob`)];
    const replies = await Promise.all(clients.map((client) => client.ask('who', 0)));
    expect(replies.map(({ data }) => data)).toEqual(['ada', 'bob']);
  });
});

test("a handler's log lines have the id of the upgrade", async () => {
  @WebSocketController()
  class Room {
    constructor(private readonly log: AppLogger) {}
    @OnOpen() @OnMessage('log') note() {
      this.log.info('Here.');
    }
  }
  const { url, logs } = await serveSockets({ controllers: [Room] });
  await (await connect(url)).ask('log');
  expect(logs).toMatchObject([{ requestId: expect.any(String) }, { requestId: logs[0].requestId, class: 'Room' }]);
});

test('a handler runs inside the tracing channel', async () => {
  @WebSocketController()
  class Room {
    @OnMessage('say') say() {}
  }
  const client = await connect((await serveSockets({ controllers: [Room] })).url);
  const seen: unknown[] = [];
  const note = ({ kind, name, ctx }: StepEvent) => seen.push([kind, name, ctx.req.method]);
  const { start } = tracingChannel('tramline:step');
  start.subscribe(note as never);
  await client.ask('say').finally(() => start.unsubscribe(note as never));
  expect(seen).toEqual([['handler', 'Room.say', 'GET']]);
});

test('an unexpected error is logged, unless its filter gives a status below 500', async () => {
  @WebSocketController()
  class Room {
    @OnMessage('say') @UseFilters((error) => ({ status: Number((error as Error).message) })) say(
      @Message() status: string,
    ) {
      throw new Error(status);
    }
  }
  const { url, logs } = await serveSockets({ controllers: [Room] });
  const client = await connect(url);
  await client.ask('say', '409');
  await client.ask('say', '502');
  expect(logs).toMatchObject([{ level: 'error', err: { message: '502' } }]);
});

test('a result of @OnOpen is not sent, and the log says so once', async () => {
  @WebSocketController()
  class Room {
    @OnOpen() join() {
      return { hello: true };
    }
    @OnMessage('look') look() {}
  }
  const { url, logs } = await serveSockets({ controllers: [Room] });
  for (const client of [await connect(url), await connect(url)]) expect((await client.ask('look')).event).toBe('look');
  expect(logs).toMatchObject([{ level: 'warn', message: expect.stringContaining('socket.send') }]);
});
