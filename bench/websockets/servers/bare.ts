// The same JSON work as the others, with no validation. It keeps a set of its clients, as any server that publishes must.
import { createServer } from 'node:http';
import { WebSocketServer, type RawData, type WebSocket } from 'ws';

const server = createServer();
const sockets = new WebSocketServer({ server });

function onMessage(this: WebSocket, text: RawData): void {
  const { event, data, id } = JSON.parse(text.toString()) as { event: string; data: unknown; id: unknown };
  if (event !== 'announce') return this.send(JSON.stringify({ event, data, id }));
  const frame = Buffer.from(JSON.stringify({ event: 'announced', data: { serialised: 1 } }));
  for (const client of sockets.clients) client.send(frame, { binary: false });
}

sockets.on('connection', (socket) => socket.on('message', onMessage));
server.listen(0, '127.0.0.1');
