import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { AppLogger, Param, type MiddlewareFunction } from 'tramline';
import { LiveSocket, OnMessage, OnOpen, Socket, WebSocketController } from 'tramline/ws';
import { until } from '../support/serve';
import { connect, serveSockets } from './client';

setFlagsFromString('--expose-gc');
const collectGarbage: () => void = runInNewContext('gc');

test('a connection frees a request that its handlers cannot reach, and all else is freed when it closes', async () => {
  const [requests, sockets]: WeakRef<object>[][] = [[], []];
  const note: MiddlewareFunction = (req, _res, next) => (requests.push(new WeakRef(req)), next());
  @WebSocketController('/:room')
  class Room {
    constructor(readonly log: AppLogger) {}
    @OnOpen() open(@Socket() socket: LiveSocket) {
      socket.subscribe('all');
      sockets.push(new WeakRef(socket));
    }
    @OnMessage('room') room(@Param('room') room: string) {
      return room;
    }
  }
  const { url } = await serveSockets({ controllers: [Room], middleware: [note], guards: [async () => true] });
  const clients = await Promise.all(Array.from({ length: 20 }, () => connect(`${url}/lobby`)));
  // A timer that the first connection has started may hold that one's async context.
  const areFreed = (refs: WeakRef<object>[]) => (collectGarbage(), refs.filter((each) => each.deref()).length <= 2);

  await until(() => areFreed(requests));
  expect((await clients[0].ask('room')).data).toBe('lobby');
  expect(areFreed(sockets)).toBe(false);
  for (const { ws } of clients) ws.close();
  await until(() => areFreed(sockets));
});
