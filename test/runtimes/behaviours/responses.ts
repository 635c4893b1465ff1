import { openSocket, until } from '../../support/serve';
import { WAIT_MS, type TestApp } from '../test-app';

export function results(app: () => TestApp) {
  test('a hidden field, bytes and long text are sent as declared', async () => {
    expect(await app().ask('/output/account')).toEqual([200, { name: 'Ada' }]);
    const bytes = await (await app().request('/output/bytes')).arrayBuffer();
    expect([...new Uint8Array(bytes)]).toEqual([0, 255, 13, 10, 128]);
    expect((await app().ask('/output/large'))[1] === 'é'.repeat(1_000_000)).toBe(true);
  });

  test('each cookie has a header of its own', async () => {
    const response = await app().request('/output/cookies');
    expect([response.status, response.headers.getSetCookie()]).toEqual([202, ['a=1; Path=/', 'b=2; Path=/; HttpOnly']]);
  });

  test('a trailer follows the body', async () => {
    const { closed } = openSocket(app().port, 'GET /output/trailer HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
    expect(await closed).toMatch(/text\r\n0\r\nDigest: abc\r\n\r\n$/);
  });

  test('a second response is dropped', async () => {
    expect(await app().ask('/output/twice')).toEqual([200, 'first']);
    await until(() => app().output().includes('A second answer was dropped'), WAIT_MS);
  });
}

export function streams(app: () => TestApp) {
  test.each(['node-stream', 'web-stream', 'pipeline', 'web-pipeline'])('a %s is sent', async (name) => {
    expect(await app().ask(`/output/${name}`)).toEqual([200, 'ab']);
  });

  test('a stream that breaks is cut off', async () => {
    const response = await app().request('/output/broken');
    await expect(response.text()).rejects.toThrow('terminated');
  });

  test('a stream waits for a client that does not read, and is destroyed when it leaves', async () => {
    const { socket, received } = openSocket(app().port, 'GET /output/endless/unread HTTP/1.1\r\nHost: a\r\n\r\n');
    await until(received, WAIT_MS);
    socket.pause();
    // The source gives 64 KiB in each turn of the event loop, and each of these takes at least one turn.
    for (let turn = 0; turn < 400; turn++) await app().ask('/livez');
    socket.destroy();
    expect(await app().noted('unread')).toBeLessThan(400 * 65_536);
  });
}

export function events(app: () => TestApp) {
  test('an event arrives at once, and the source is closed when the client leaves', async () => {
    const { socket, received } = openSocket(app().port, 'GET /output/events HTTP/1.1\r\nHost: a\r\n\r\n');
    await until(() => received().includes('euros'), WAIT_MS);
    expect(received()).toMatch(/text\/event-stream[^]*event: price\n[^]*data: {"euros":3}\n\n/);
    socket.destroy();
    expect(await app().noted('events')).toBe('closed');
  });
}

export function files(app: () => TestApp) {
  test('a file is sent whole, in part, or not at all if the client has it', async () => {
    const whole = await app().request('/public/digits.txt');
    expect([whole.headers.get('content-length'), await whole.text()]).toEqual(['10', '0123456789']);
    expect(await app().ask('/public/digits.txt', { headers: { range: 'bytes=2-4' } })).toEqual([206, '234']);
    const headers = { 'if-none-match': whole.headers.get('etag')!, 'cache-control': 'max-age=0' };
    expect(await app().ask('/public/digits.txt', { headers })).toEqual([304, '']);
    expect(await app().ask('/public/none.txt')).toMatchObject([404, { status: 404 }]);
  });

  test('a download has its name', async () => {
    const response = await app().request('/output/download');
    expect(response.headers.get('content-disposition')).toMatch(/^attachment; .*gr(ö|%C3%B6)/);
    expect(await response.text()).toBe('0123456789');
  });

  test('a view is rendered', async () => {
    expect(await app().ask('/output/view')).toEqual([200, '<p>Hello, &lt;Ada&gt;</p>']);
  });
}

export function middleware(app: () => TestApp) {
  test('helmet, cors, cookie-parser and compression work together', async () => {
    const response = await app().request('/middleware', { headers: { cookie: 'a=1; b=2', 'accept-encoding': 'gzip' } });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'x-content-type-options': 'nosniff',
      'access-control-allow-origin': '*',
      'content-encoding': 'gzip',
    });
    expect(await response.json()).toEqual({ a: '1', b: '2' });
  });

  test("Express's router and app can be mounted", async () => {
    expect(await app().ask('/router/ada')).toEqual([200, { name: 'ada', base: '/router' }]);
    const init = { method: 'POST', body: '{"a":1}', headers: { 'content-type': 'application/json' } };
    expect(await app().ask('/sub-app', init)).toEqual([201, { a: 1 }]);
  });
}
