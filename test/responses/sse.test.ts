import compression from 'compression';
import fc from 'fast-check';
import { EventEmitter, on } from 'node:events';
import { PassThrough } from 'node:stream';
import { sse, type Context, type ServerEvent } from 'tramline';
import { gate, openSocket, until } from '../support/serve';
import { GET_ROOT, answering } from './answering';

async function* each(...events: (ServerEvent | string)[]) {
  yield* events;
}

async function* thenSilence(event: string) {
  yield event;
  await new Promise(() => {});
}

test('events have names, ids, lines and JSON', async () => {
  const { url } = await answering(() =>
    sse(
      each('plain', { event: 'tick', id: 0, retry: 500, data: { n: 1 } }, { data: ' a\r\nb\rc\n' }, { event: 'ping' }),
    ),
  );
  const response = await fetch(url);
  expect(response.headers.get('content-type')).toBe('text/event-stream; charset=utf-8');
  expect((await response.text()).split('\n\n')).toEqual([
    'data: plain',
    'event: tick\nid: 0\nretry: 500\ndata: {"n":1}',
    'data:  a\ndata: b\ndata: c\ndata: ',
    'event: ping\ndata: ',
    '',
  ]);
});

test('no text can forge a field or an event', async () => {
  const piece = fc.constantFrom('\n', '\r', '\r\n', 'event: x', 'data:', ':', ' ', '\u2028', '$&');
  const texts = fc.sample(
    fc.array(piece).map((pieces) => pieces.join('')),
    { seed: 7, numRuns: 300 },
  );
  const { url } = await answering(() => sse(each(...texts)));
  const blocks = (await (await fetch(url)).text()).replace(/\r\n?/g, '\n').split('\n\n').slice(0, -1);
  const fields = blocks.map((block) => block.split('\n'));
  expect(fields.flat().filter((line) => !line.startsWith('data: '))).toEqual([]);
  expect(fields.map((lines) => lines.map((line) => line.slice(6)).join('\n'))).toEqual(
    texts.map((text) => text.replace(/\r\n?/g, '\n')),
  );
});

test.each([
  [{ event: 'a\ndata: forged' }, 'line break'],
  [{ id: '1\rdata: forged' }, 'line break'],
  [{ price: 'forged' }, 'Yield { data }'],
])('%j is an error, which cuts the connection', async (event, message) => {
  const { port, errors } = await answering(() => sse(each('first', event as ServerEvent)));
  expect(await openSocket(port, GET_ROOT).closed).toMatch(/data: first\n\n\r\n$/);
  expect(errors()).toEqual([expect.stringContaining(message)]);
});

test.each([undefined, 'no-store'])(
  'events pass the compression middleware at once (Cache-Control: %s)',
  async (cache) => {
    const handler = ({ res }: Context) => (cache && res.set('Cache-Control', cache), sse(thenSilence('first')));
    const { url } = await answering(handler, { middleware: [compression()] });
    const reader = (await fetch(url)).body!.getReader();
    expect(Buffer.from((await reader.read()).value!).toString()).toBe('data: first\n\n');
    await reader.cancel();
  },
);

test('a silent stream sends its headers, then comments', async () => {
  const { port } = await answering(() => sse(new PassThrough({ objectMode: true })));
  const intervals = jest.spyOn(globalThis, 'setInterval');
  const { received } = openSocket(port, GET_ROOT);
  await until(() => received().includes('text/event-stream'));
  const [keepAlive] = intervals.mock.calls.find(([, ms]) => ms === 15_000)!;
  intervals.mockRestore();
  keepAlive();
  await until(() => received().endsWith('\r\n:\n\n\r\n'));
});

test('the source is closed when the client leaves', async () => {
  const emitter = new EventEmitter();
  const stream = new PassThrough({ objectMode: true });
  const ended = gate();
  async function* endless() {
    try {
      for (;;) yield 'x'.repeat(100_000);
    } finally {
      ended.open();
    }
  }
  for (const source of [on(emitter, 'never') as AsyncIterable<any>, stream, endless()]) {
    const { port, errors } = await answering(() => sse(source));
    const { socket } = openSocket(port, GET_ROOT);
    await new Promise((resolve) => socket.once('data', () => socket.destroy()).on('close', resolve));
    expect(errors()).toEqual([]);
  }
  await ended.opened;
  await until(() => emitter.listenerCount('never') === 0 && stream.destroyed);
});

test('HEAD gets the headers, and the source is closed unread', async () => {
  const source = new PassThrough({ objectMode: true });
  const { http } = await answering(() => sse(source));
  await http
    .head('/')
    .expect('Content-Type', /event-stream/)
    .expect(200);
  expect(source.destroyed).toBe(true);
});

test('closing the app ends the stream cleanly, and aborts the signal', async () => {
  let signal: AbortSignal | undefined;
  const handler = (ctx: Context) => ((signal = ctx.signal), sse(thenSilence('first')));
  const { app, url } = await answering(handler, { shutdown: { drainMs: 60_000 } });
  const response = await fetch(url);
  await app.close();
  expect(await response.text()).toBe('data: first\n\n');
  expect(signal!.aborted).toBe(true);
});

test('a stream that starts while the app closes ends at once', async () => {
  const [started, proceed] = [gate(), gate()];
  const handler = () => (started.open(), proceed.opened.then(() => sse(thenSilence('first'))));
  const { app, url } = await answering(handler, { shutdown: { drainMs: 60_000 } });
  const response = fetch(url);
  await started.opened;
  const closed = app.close();
  await until(() => !app.server.listening);
  proceed.open();
  expect(await (await response).text()).toBe('');
  await closed;
});
