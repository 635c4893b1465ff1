import { OnOpen, WebSocketController } from 'tramline/ws';
import { connect, serveSockets } from './client';

@WebSocketController()
class Live {
  @OnOpen() open() {}
}

const statusOf = (url: string, headers: Record<string, string>) =>
  connect(url, { headers }).then(
    () => 101,
    ({ status }) => status,
  );

test("only the request's own host may connect by default", async () => {
  const { url } = await serveSockets({ controllers: [Live] });
  const cases: [host: string, origin: string, status: number][] = [
    ['app.test', 'https://app.test', 101],
    ['app.test:443', 'https://app.test', 101],
    ['App.Test:3000', 'http://app.test:3000', 101],
    ['[::1]:3000', 'http://[::1]:3000', 101],
    ['app.test', 'https://other.test', 403],
    ['app.test', 'https://app.test.other.test', 403],
    ['app.test', 'https://sub.app.test', 403],
    ['app.test', 'https://app.test@other.test', 403],
    ['app.test:3000', 'http://app.test:3001', 403],
    ['app.test', 'app.test', 403],
    ['app.test', 'null', 403],
    ['app.test', '', 403],
  ];
  for (const [host, origin, status] of cases)
    expect([origin, await statusOf(url, { host, origin })]).toEqual([origin, status]);
  expect(await statusOf(url, {})).toBe(101);
  expect(await statusOf(url, { 'sec-websocket-origin': 'https://other.test' })).toBe(403);
});

test('origins adds to that', async () => {
  const { url } = await serveSockets(
    { controllers: [Live] },
    { origins: ['https://Shop.test:443/', 'capacitor://localhost'] },
  );
  const origins = [url, 'https://shop.test', 'capacitor://localhost', 'http://shop.test', 'null'];
  expect(await Promise.all(origins.map((origin) => statusOf(url, { origin })))).toEqual([101, 101, 101, 403, 403]);
});

test('* is any origin', async () => {
  const { url } = await serveSockets({ controllers: [Live] }, { origins: ['*'] });
  expect(await statusOf(url, { origin: 'https://other.test' })).toBe(101);
});

test.each([
  ['loopback', 101],
  [false, 403],
] as const)('with trustProxy %s, a forwarded host gives %s', async (trustProxy, status) => {
  const { url } = await serveSockets({ controllers: [Live], trustProxy });
  expect(await statusOf(url, { origin: 'https://app.test', 'x-forwarded-host': 'app.test' })).toBe(status);
});
