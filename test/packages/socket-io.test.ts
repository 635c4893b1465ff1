import type { Server as NodeServer } from 'node:http';
import { Server } from 'socket.io';
import { io, type Socket } from 'socket.io-client';
import { Controller, HttpServer, Inject, Injectable, Param, Post } from 'tramline';
import { serve } from '../support/serve';

@Injectable()
class Realtime {
  readonly io: Server;

  constructor(@Inject(HttpServer) server: NodeServer) {
    this.io = new Server(server);
  }

  onStop() {
    return this.io.close();
  }
}

@Controller('/departures')
class Departures {
  constructor(private readonly realtime: Realtime) {}

  @Post('/:line')
  announce(@Param('line') line: number) {
    this.realtime.io.emit('departure', { line });
  }
}

const clients: Socket[] = [];
afterEach(() => clients.splice(0).forEach((client) => client.close()));

const next = (client: Socket, event: string) => new Promise((resolve) => client.once(event, resolve));

describe.each(['websocket', 'polling'])('socket.io over %s', (transport) => {
  async function connect() {
    // Longer than a test may take, so that a close() which waits for the client fails.
    const served = await serve({ controllers: [Departures], shutdown: { drainMs: 600_000 } });
    const client = io(served.url, { transports: [transport], reconnection: false, forceNew: true });
    clients.push(client);
    await next(client, 'connect');
    return { ...served, client };
  }

  test('attaches to HttpServer, and a client receives what a handler emits', async () => {
    const { http, client } = await connect();
    const departure = next(client, 'departure');
    await http.post('/departures/7').expect(204);
    expect(await departure).toEqual({ line: 7 });
  });

  test('does not hold up close(), and its client is disconnected', async () => {
    const { app, client, logs } = await connect();
    await Promise.all([app.close(), next(client, 'disconnect')]);
    expect([client.connected, app.server.listening]).toEqual([false, false]);
    expect(logs.filter(({ level }) => level !== 'info')).toEqual([]);
  });
});
