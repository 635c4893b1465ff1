import fc from 'fast-check';
import { group, type AppOptions, type MiddlewareFunction } from 'tramline';
import { OnOpen, WebSocketController } from 'tramline/ws';
import { WebSocketServer } from 'ws';
import { openSocket } from '../support/serve';
import { HANDSHAKE, serveSockets, upgradeRequest } from './client';

let secretOpens = 0;

@WebSocketController('/feed')
class Secret {
  @OnOpen() open() {
    secretOpens++;
  }
}

const stripVersion: MiddlewareFunction = (req, _res, next) => ((req.url = req.url.replace(/^\/v1/, '')), next());

function serveAdmin(options: AppOptions = {}) {
  secretOpens = 0;
  const admin = group({ path: '/admin', controllers: [Secret], guards: [({ req }) => req.get('x-admin') === 'yes'] });
  return serveSockets({ controllers: [admin], middleware: [stripVersion], ...options });
}

async function statusOf(port: number, target: string, headers = HANDSHAKE) {
  const { socket, received, closed } = openSocket(port, upgradeRequest(target, headers));
  await Promise.race([new Promise((resolve) => socket.once('data', resolve)), closed]);
  socket.destroy();
  return Number(received().slice(9, 12));
}

const SAME_PATH = ['/admin/feed', '/admin/feed/', '/ADMIN/Feed', '/%61dmin/%66eed', '/admin/feed?a=/', '/admin/feed#x'];
const SPELLINGS = [...SAME_PATH, 'http://localhost/admin/feed', 'ws://localhost/admin/feed', '/v1/admin/feed'];

test('each spelling that reaches the socket meets its guard', async () => {
  const { port } = await serveAdmin({ caseSensitive: false });
  for (const target of SPELLINGS) {
    const statuses = [await statusOf(port, target), await statusOf(port, target, [...HANDSHAKE, 'X-Admin: yes'])];
    expect([target, statuses]).toEqual([target, [403, 101]]);
  }
  expect(secretOpens).toBe(SPELLINGS.length);
});

test('no mixture of slashes, dots, escapes and case opens it', async () => {
  const { port, logs } = await serveAdmin({ caseSensitive: false });
  const slash = fc.constantFrom(
    '/',
    '/',
    '/',
    '//',
    '/./',
    '/x/../',
    '/%2e/',
    '%2f',
    '\\',
    '%5C',
    ';/',
    '/%00',
    '/%zz/',
  );
  const word = (text: string) =>
    fc.constantFrom(text, text.toUpperCase(), `%${text.charCodeAt(0).toString(16)}${text.slice(1)}`);
  const start = fc.constantFrom('', '', '/v1', 'http://localhost', '//localhost');
  const end = fc.constantFrom('', '', '/', '//', '/.', '?', '#', ';a', '%20', '.json');
  const seen = new Set<number>();
  await fc.assert(
    fc.asyncProperty(fc.tuple(start, slash, word('admin'), slash, word('feed'), end), async (parts) => {
      seen.add(await statusOf(port, parts.join('')));
    }),
    { seed: 14, numRuns: 300 },
  );
  expect([[...seen].sort(), secretOpens, logs]).toEqual([[400, 403, 404], 0, []]);
});

test('the headers of an upgrade may have any case, and a list in Connection', async () => {
  const { port } = await serveAdmin();
  const headers = [
    ...HANDSHAKE.filter((line) => !line.includes('Upgrade')),
    'connection: keep-alive, Upgrade',
    'UPGRADE: WebSocket',
  ];
  expect(await statusOf(port, '/admin/feed', headers)).toBe(403);
  expect(await statusOf(port, '/admin/feed', [...headers, 'X-Admin: yes'])).toBe(101);
});

test('a socket outside a sealed group does not answer below it', async () => {
  @WebSocketController('/*rest')
  class Public {
    @OnOpen() open() {}
  }
  const { port } = await serveSockets({
    controllers: [Public, group({ path: '/admin', sealed: true, controllers: [] })],
  });
  expect([await statusOf(port, '/other'), await statusOf(port, '/admin/other')]).toEqual([101, 404]);
});

test("a listener that accepts every upgrade never sees a socket's", async () => {
  const { app, port } = await serveAdmin({ caseSensitive: false });
  const other = new WebSocketServer({ server: app.server });
  for (const target of SAME_PATH) expect([target, await statusOf(port, target)]).toEqual([target, 403]);
  expect(await statusOf(port, '/other')).toBe(101);
  other.close();
});
