import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { route } from 'tramline';
import { openSocket, serve, until } from '../support/serve';
import { serveEcho } from './echo';

const MIB = 1024 * 1024;
const head = (framing: string, path = '/') =>
  `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Type: text/plain\r\n${framing}\r\n\r\n`;

test('a stated length over the limit is refused before the body comes', async () => {
  const { port } = await serveEcho();
  const answer = await openSocket(port, head(`Content-Length: ${1000 * MIB}`)).closed;
  expect(answer).toMatch(/^HTTP\/1.1 413 .*Connection: close/s);
});

test('the connection outlives the refusal of a modest body', async () => {
  const { port } = await serveEcho();
  const tooLarge = head(`Content-Length: ${2 * MIB}`) + 'a'.repeat(2 * MIB);
  const { received } = openSocket(port, `${tooLarge}${head('Content-Length: 2')}ok`);
  await until(() => received().includes('{"body":"ok"}'));
  expect(received()).toMatch(/^HTTP\/1.1 413/);
});

test('a client that sends all before it reads still gets its answer', async () => {
  const { port } = await serveEcho();
  const { socket, closed } = openSocket(port, head(`Content-Length: ${12 * MIB}\r\nConnection: close`));
  socket.pause();
  const error = await new Promise((resolve) => socket.write(Buffer.alloc(12 * MIB), resolve));
  socket.resume();
  expect(error).toBeFalsy();
  expect(await closed).toMatch(/^HTTP\/1.1 413/);
});

test('an endless body is not read without bound, whatever refused it', async () => {
  const { app, port } = await serve({ controllers: [route('POST', '/', () => 'never')] });
  const accepted: Socket[] = [];
  app.server.on('connection', (socket: Socket) => accepted.push(socket));
  const chunk = `10000\r\n${'a'.repeat(0x10000)}\r\n`;

  const sendUntilCut = async (path: string) => {
    const socket = connect({ port, host: '127.0.0.1', allowHalfOpen: true }).on('error', () => {});
    const fill = () => {
      while (socket.writable && socket.write(chunk));
    };
    socket.on('drain', fill).write(head('Transfer-Encoding: chunked', path));
    fill();
    const [answer] = await once(socket, 'data');
    await new Promise((resolve) => socket.on('close', resolve));
    return String(answer).slice(9, 12);
  };

  expect(await Promise.all([sendUntilCut('/'), sendUntilCut('/nowhere')])).toEqual(['413', '404']);
  for (const socket of accepted) expect(socket.bytesRead).toBeLessThan(20 * MIB);
});

test('the handler never sees the body of a client that left halfway', async () => {
  const handler = jest.fn();
  const finalizer = jest.fn();
  const { port, logs } = await serve({ controllers: [route('POST', '/', handler)], finalizers: [finalizer] });
  openSocket(port).socket.end(`${head('Content-Length: 10')}half`);
  await until(() => finalizer.mock.calls.length > 0);
  expect(handler).not.toHaveBeenCalled();
  expect(logs.filter(({ level }) => level === 'error')).toEqual([]);
});
