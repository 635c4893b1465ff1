import { createClient } from 'redis';
import {
  applyDecorators,
  Controller,
  Get,
  HttpCode,
  Param,
  Res,
  UseFinalizers,
  UseGuards,
  UseInterceptors,
  UseMiddleware,
  type AppOptions,
} from 'tramline';
import { Message, OnClose, OnMessage, OnOpen, redisBroker, Socket, WebSocketController, websockets } from 'tramline/ws';
import { boot, bootProblems } from '../support/serve';

const problemsOf = (...controllers: NonNullable<AppOptions['controllers']>) =>
  bootProblems({ plugins: [websockets()], controllers });

test('a socket without the plugin', async () => {
  @WebSocketController('/live')
  class Live {
    @OnOpen() open() {}
  }
  expect(await bootProblems({ controllers: [Live] })).toMatchObject([
    { code: 'NO_WEBSOCKETS_PLUGIN', where: 'Live', position: expect.stringContaining('boot-problems.test.ts') },
  ]);
});

test('a socket without the ws package, although topics need none', async () => {
  await jest.isolateModulesAsync(async () => {
    jest.doMock('ws', () => {
      throw new Error("Cannot find module 'ws'\nRequire stack:");
    });
    const [{ createApp }, fresh] = [require('tramline'), require('tramline/ws')];
    class Live {}
    fresh.WebSocketController()(Live);
    await expect(createApp({ plugins: [fresh.websockets()], controllers: [Live] })).rejects.toMatchObject({
      problems: [{ code: 'WS_NOT_INSTALLED', fix: 'Run npm install ws.' }],
    });
    await (await createApp({ plugins: [fresh.websockets()] })).close();
  });
  jest.dontMock('ws');
});

test("a socket's decorators on HTTP routes", async () => {
  @Controller()
  class Plain {
    @OnMessage('say') say(@Message() _text: string) {}
    @Get('/a') a(@Socket() _socket: object) {}
    @Get('/b') b(@Message() _text: string) {}
  }
  expect(await problemsOf(Plain)).toMatchObject(
    ['say', 'a', 'b'].map((name) => ({ code: 'NOT_A_SOCKET', where: `Plain.${name}` })),
  );
});

test('two handlers of one event, and two sockets at one path', async () => {
  @WebSocketController('/rooms/:a')
  class One {
    @OnMessage('say') first() {}
    @OnMessage('say') second() {}
  }
  @WebSocketController('/rooms/:b')
  class Two {
    @OnOpen() first() {}
    @OnOpen() second() {}
  }
  expect(await problemsOf(One, Two)).toMatchObject([
    { code: 'DUPLICATE_SOCKET_HANDLER', where: 'One.second', message: "One.first has @OnMessage('say') too." },
    { code: 'DUPLICATE_SOCKET_HANDLER', where: 'Two.second' },
    { code: 'ROUTE_CONFLICT' },
  ]);
});

const step = () => true;

test.each([
  [/event is undefined/, [OnMessage(undefined as never)]],
  [/event is/, [OnMessage('')]],
  [/'error'/, [OnMessage('error')]],
  [/@UseMiddleware/, [OnMessage('say'), UseMiddleware(step)]],
  [/@UseFinalizers/, [OnMessage('say'), UseFinalizers(step)]],
  [/@HttpCode/, [OnMessage('say'), HttpCode(201)]],
  [/HTTP route too/, [OnMessage('say'), Get('/page')]],
  [/no interceptors/, [OnOpen(), UseInterceptors(step)]],
  [/cannot refuse a close/, [OnClose(), UseGuards(step)]],
])('a handler that cannot work: %s', async (message, decorators) => {
  const Decorated = applyDecorators(...decorators);
  @WebSocketController()
  class Room {
    @Decorated handle() {}
  }
  expect(await problemsOf(Room)).toMatchObject([
    { code: 'BAD_SOCKET_HANDLER', where: 'Room.handle', message: expect.stringMatching(message) },
  ]);
});

test('parameters are checked like those of a route', async () => {
  @WebSocketController('/rooms/:roomId')
  class Room {
    @OnOpen() open(@Message() _text: string) {}
    @OnMessage('a') a(@Param('room') _id: string) {}
    @OnMessage('b') b(_data: string) {}
    @OnMessage('c') c(@Message() _data: { text: string }) {}
    @OnMessage('d') d(@Res() _res: object) {}
  }
  const problems = await problemsOf(Room);
  expect(problems.map(({ code }) => code)).toEqual([
    'BAD_SOCKET_HANDLER',
    'UNKNOWN_PATH_PARAMETER',
    'UNBOUND_PARAMETER',
    'ERASED_TYPE',
    'BAD_SOCKET_HANDLER',
  ]);
  expect(problems[3].fix).toContain('@Message(TheDto)');
});

test('a method without an event, and a socket without handlers, are warned of', async () => {
  @WebSocketController('/a')
  class Forgot {
    say(@Message() _text: string) {}
  }
  @WebSocketController('/b')
  class Empty {}
  const { logs } = await boot({ plugins: [websockets()], controllers: [Forgot, Empty] });
  expect(logs.map(({ code }) => code)).toEqual(['NOT_A_ROUTE', 'NO_ROUTES']);
});

test.each([
  [{ origin: [] }, 'UNKNOWN_OPTION'],
  [{ limits: { messageByte: 1 } }, 'UNKNOWN_OPTION'],
  [{ limits: { messageBytes: '1mb' } }, 'BAD_OPTION'],
  [{ limits: { heartbeatMs: 0 } }, 'BAD_OPTION'],
  [{ origins: 'https://a.test' }, 'BAD_OPTION'],
  [{ origins: ['a.test'] }, 'BAD_OPTION'],
  [{ origins: ['https://*.a.test'] }, 'BAD_OPTION'],
  [{ origins: ['https://a.test/app'] }, 'BAD_OPTION'],
  [{ broker: 'redis://localhost' }, 'BAD_OPTION'],
])('the options %j', async (options, code) => {
  expect(await bootProblems({ plugins: [websockets(options as never)] })).toMatchObject([{ code }]);
});

test('a client in the place of a broker, and the other way round', async () => {
  for (const broker of [createClient(), redisBroker])
    expect(await bootProblems({ plugins: [websockets({ broker: broker as never })] })).toMatchObject([
      { fix: expect.any(String) },
    ]);
  expect(() => redisBroker('redis://localhost' as never)).toThrow('takes a client of node-redis or ioredis');
});
