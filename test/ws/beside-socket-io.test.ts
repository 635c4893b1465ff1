import { setTimeout as sleep } from 'node:timers/promises';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { HttpServer, plugin, UseGuards } from 'tramline';
import { OnMessage, WebSocketController, websockets } from 'tramline/ws';
import { serve } from '../support/serve';
import { connect } from './client';

// socket.io ends an upgrade that it does not know if nothing has answered it in time.
@WebSocketController('/live')
@UseGuards(() => sleep(50, true))
class Live {
  @OnMessage('ping') ping() {
    return 'pong';
  }
}

function attach(server: HttpServer) {
  const sockets = new Server(server, { destroyUpgradeTimeout: 1 });
  return sockets.on('connection', (socket) => socket.on('ping', (reply) => reply('pong')));
}

const socketIo = plugin({
  name: 'socket.io',
  providers: [{ provide: Server, useFactory: attach, inject: [HttpServer] }],
});

test.each([
  ['before', [socketIo, websockets()]],
  ['after', [websockets(), socketIo]],
])('socket.io works when it attaches %s the plugin, and so does a socket with a slow guard', async (_, plugins) => {
  const { url, logs } = await serve({ plugins, controllers: [Live] });
  for (const transports of [['websocket'], ['polling']]) {
    const client = io(url, { transports, reconnection: false, forceNew: true });
    try {
      expect(await client.timeout(10_000).emitWithAck('ping')).toBe('pong');
    } finally {
      client.close();
    }
  }
  expect((await (await connect(`${url}/live`)).ask('ping')).data).toBe('pong');
  expect(logs).toEqual([]);
});
