import compression from 'compression';
import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { ConflictError, type Context } from 'tramline';
import { gate, openSocket, until } from '../support/serve';
import { GET_ROOT, answering } from './answering';

const MISSING = `${__filename}.missing`;

test.each([
  ['a Node stream', () => Readable.from(['ab', Buffer.from('c')]), 'abc'],
  ['a web stream', () => new Response('abc').body, 'abc'],
  ['an empty stream', () => Readable.from([]), ''],
])('%s is sent', async (_, handler, text) => {
  const { url } = await answering(handler);
  const response = await fetch(url);
  expect([response.status, response.headers.get('content-type')]).toEqual([200, 'application/octet-stream']);
  expect(await response.text()).toBe(text);
});

test('a long stream passes through the compression middleware', async () => {
  const line = `${'x'.repeat(99_999)}\n`;
  const handler = ({ res }: Context) => (res.type('txt'), Readable.from(Array(30).fill(line)));
  const { http } = await answering(handler, { middleware: [compression()] });
  expect((await http.get('/').expect('Content-Encoding', 'gzip')).text).toHaveLength(3_000_000);
});

test('a missing file gets an error answer', async () => {
  const { http, errors } = await answering(({ res }) => (res.attachment('a.pdf'), createReadStream(MISSING)));
  const { headers } = await http
    .get('/')
    .expect('Content-Type', /problem\+json/)
    .expect(500);
  expect(headers['content-disposition']).toBeUndefined();
  expect(errors()).toEqual([expect.stringContaining('ENOENT')]);
  await http.head('/').expect(500);
});

test('a stream of objects gets an error answer', async () => {
  const { http, errors } = await answering(() => Readable.from([{ a: 1 }]));
  await http.get('/').expect(500);
  expect(errors()).toEqual([expect.stringContaining('bytes or text')]);
});

test('a failure midway cuts the connection', async () => {
  const source = new PassThrough();
  source.write('first');
  const { port, errors } = await answering(() => source);
  const { received, closed } = openSocket(port, GET_ROOT);
  await until(() => received().includes('first'));
  source.destroy(new Error('The disk broke.'));
  expect(await closed).toMatch(/first\r\n$/);
  expect(errors()).toEqual(['The disk broke.']);
});

test('a stream is read no faster than the client reads, and destroyed when it leaves', async () => {
  let produced = 0;
  let response: Context['res'] | undefined;
  const source = new Readable({
    read: (size) => void source.push(produced > 1e8 ? null : Buffer.alloc(size, (produced += size))),
  });
  const { port, errors } = await answering(({ res }) => ((response = res), source));
  const { socket } = openSocket(port, GET_ROOT);
  socket.pause();
  await until(() => response?.socket?.writableLength);
  expect(produced).toBeLessThan(3e7);
  socket.destroy();
  await until(() => source.destroyed);
  expect(errors()).toEqual([]);
});

test('a web stream is cancelled when the client leaves', async () => {
  const cancel = jest.fn();
  const { port } = await answering(() => new ReadableStream({ start: (stream) => stream.enqueue('first'), cancel }));
  const { socket, received } = openSocket(port, GET_ROOT);
  await until(() => received().includes('first'));
  socket.destroy();
  await until(() => cancel.mock.calls.length > 0);
  expect(cancel).toHaveBeenCalledTimes(1);
});

describe('a stream that will never be sent is destroyed', () => {
  let source: PassThrough;
  beforeEach(() => void (source = new PassThrough()));
  afterEach(() => until(() => source.destroyed));

  test('for HEAD', async () => {
    source.write('endless');
    const { http } = await answering(() => source);
    await http.head('/').expect(200);
  });

  test('for a 204', async () => {
    const { http } = await answering(({ res }) => (res.status(204), source));
    await http.get('/').expect(204);
  });

  test('when the client left while the handler worked', async () => {
    const started = gate();
    const { port, logs } = await answering(({ signal }) => {
      started.open();
      return new Promise((resolve) => signal.addEventListener('abort', () => resolve(source)));
    });
    const { socket } = openSocket(port, GET_ROOT);
    await started.opened;
    socket.destroy();
    await until(() => source.destroyed);
    expect(logs.filter(({ level }) => level !== 'info')).toEqual([]);
  });

  test('when it comes after the deadline, which is logged', async () => {
    const late = gate<Readable>();
    const { http, logs } = await answering(() => late.opened, { limits: { handlerMs: 10 } });
    await http.get('/').expect(503);
    late.open(source);
    await until(() => logs.some(({ message }) => message.includes('a second answer')));
  });

  test('when it gives nothing before the deadline', async () => {
    const { http } = await answering(() => source, { limits: { handlerMs: 10 } });
    await http.get('/').expect(503);
  });

  test('when an interceptor throws over it', async () => {
    const refuse = (_ctx: Context, next: () => Promise<unknown>) =>
      next().then(() => Promise.reject(new ConflictError()));
    const { http } = await answering(() => source, { interceptors: [refuse] });
    await http.get('/').expect(409);
  });
});

test('a stream that fails while an interceptor holds it does not end the process', async () => {
  const hold = async (_ctx: Context, next: () => Promise<unknown>) => {
    const stream = (await next()) as Readable;
    await until(() => stream.closed);
    return stream;
  };
  const { http, errors } = await answering(() => createReadStream(MISSING), { interceptors: [hold] });
  await http.get('/').expect(500);
  expect(errors()).toEqual([expect.stringContaining('ENOENT')]);
});
