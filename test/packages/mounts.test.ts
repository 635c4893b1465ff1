import express from 'express';
import { createProxyMiddleware, fixRequestBody } from 'http-proxy-middleware';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import serveStatic from 'serve-static';
import { All, Context, Controller, UseMiddleware, group, mount, route } from 'tramline';
import { serve } from '../support/serve';

const hasKey = ({ req }: Context) => req.get('X-Key') === 'yes';
const behindGuard = (entry: ReturnType<typeof mount>) => group({ guards: [hasKey], controllers: [entry] });

describe('serve-static', () => {
  const files = serveStatic(join(__dirname, 'fixtures/public'));

  test('mounted as app middleware serves files, ranges and 304s, and passes on the rest', async () => {
    const { http } = await serve({
      middleware: [mount('/files', files)],
      controllers: [route('GET', '/files/count', () => 1)],
    });
    const { headers } = await http.get('/files/lines/7.txt').expect(200, 'Harbour to Hill\n');
    await http.get('/files/lines/7.txt').set('If-None-Match', headers.etag).expect(304);
    await http.get('/files/lines/7.txt').set('Range', 'bytes=0-6').expect(206, 'Harbour');
    await http.get('/files/lines').expect(301).expect('Location', '/files/lines/');
    await http.get('/files/count').expect('1');
    await http.get('/files/nope.txt').expect(404);
  });

  test('mounted in controllers stands behind the guards', async () => {
    const { http } = await serve({ controllers: [behindGuard(mount('/files', files))] });
    await http.get('/files/lines/7.txt').expect(403);
    await http.get('/files/lines/7.txt').set('X-Key', 'yes').expect(200, 'Harbour to Hill\n');
  });
});

describe('http-proxy-middleware', () => {
  const seen: string[] = [];
  const upstream = createServer(async (req, res) => {
    seen.push(`${req.method} ${req.url} ${await text(req)}`.trim());
    res.writeHead(202, { 'Set-Cookie': ['a=1', 'b=2'] }).end('from upstream');
  });
  let target: string;

  beforeAll(async () => {
    await once(upstream.listen(0, '127.0.0.1'), 'listening');
    const address = upstream.address();
    if (typeof address === 'object') target = `http://127.0.0.1:${address?.port}`;
  });
  beforeEach(() => void seen.splice(0));
  afterAll(() => once(upstream.close(), 'close'));

  test("mounted as app middleware sends the rest of the URL, and relays upstream's answer", async () => {
    const { http } = await serve({ middleware: [mount('/old', createProxyMiddleware({ target }))] });
    const { headers } = await http.get('/old/stops?near=hill').expect(202, 'from upstream');
    expect(headers['set-cookie']).toEqual(['a=1', 'b=2']);
    expect(seen).toEqual(['GET /stops?near=hill']);
  });

  test('mounted in controllers sends a POST body byte for byte, and nothing that a guard refuses', async () => {
    const { http } = await serve({ controllers: [behindGuard(mount('/old', createProxyMiddleware({ target })))] });
    const post = () => http.post('/old/stops').type('json').send('{ "name":  "Hill" }');
    await post().expect(403);
    await post().set('X-Key', 'yes').expect(202, 'from upstream');
    expect(seen).toEqual(['POST /stops { "name":  "Hill" }']);
  });

  test('on a method sends a body that has been read, with its own fixRequestBody', async () => {
    @Controller()
    class Gateway {
      @All('/stops')
      @UseMiddleware(createProxyMiddleware({ target, on: { proxyReq: fixRequestBody } }))
      relayed() {}
    }
    const { http } = await serve({ controllers: [Gateway] });
    await http.put('/stops').send({ name: 'Hill' }).expect(202);
    expect(seen).toEqual(['PUT /stops {"name":"Hill"}']);
  });
});

describe('an express.Router()', () => {
  const router = express
    .Router({ mergeParams: true })
    .use(express.json())
    .param('id', (_req, res, next, id) => ((res.locals.stop = `stop ${id}`), next()))
    .put('/stops/:id', (req, res) => res.status(201).json([req.baseUrl, req.params, res.locals.stop, req.body]))
    .get('/broken', () => Promise.reject(new Error('boom')));
  const mounted = mount('/:city/old', router);

  test.each([
    ['as app middleware', { middleware: [mounted] }],
    ['in controllers', { controllers: [mounted] }],
  ])('mounted %s keeps its parameters and parsers, and its errors reach the filters', async (_where, options) => {
    const { http } = await serve({ ...options, filters: [(_error, { res }) => `our ${res.statusCode}`] });
    await http
      .put('/porto/old/stops/7')
      .send({ open: true })
      .expect(201, ['/porto/old', { city: 'porto', id: '7' }, 'stop 7', { open: true }]);
    await http.get('/porto/old/broken').expect(500, 'our 500');
    await http.get('/porto/old/nope').expect(404, 'our 404');
  });
});

describe('an express() sub-app', () => {
  const legacy = express()
    .set('json spaces', 1)
    .set('query parser', 'extended')
    .set('trust proxy', 'loopback')
    .get('/inside', (req, res) => res.json([req.ip, req.query]));
  const after = route('GET', '/old/outside', ({ req, res }) => void res.json([req.ip, req.query]));

  test('has its own settings, which end where it passes a request on', async () => {
    const { http } = await serve({ middleware: [mount('/old', legacy)], controllers: [after] });
    const get = async (path: string) => (await http.get(`${path}?a[b]=1`).set('X-Forwarded-For', '192.0.2.1')).text;
    expect(await get('/old/inside')).toBe(JSON.stringify(['192.0.2.1', { a: { b: '1' } }], null, 1));
    expect(await get('/old/outside')).toBe(JSON.stringify(['127.0.0.1', { 'a[b]': '1' }]));
  });

  test('mounted in controllers stands behind the guards, and what it lacks is our 404', async () => {
    const { http } = await serve({ controllers: [behindGuard(mount('/old', legacy))] });
    await http
      .get('/old/inside')
      .expect(403)
      .expect('Content-Type', /problem/);
    await http.get('/old/inside').set('X-Key', 'yes').expect(['127.0.0.1', {}]);
    await http
      .get('/old/nope')
      .set('X-Key', 'yes')
      .expect(404)
      .expect('Content-Type', /problem/);
  });
});
