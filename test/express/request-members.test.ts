import express from 'express';
import { group, mount, route } from 'tramline';
import { serve } from '../support/serve';
import { sameAsExpress, shows, withEach, type Sent } from './side-by-side';

const urls = (...list: string[]): Sent[] => list.map((url) => ({ url }));
const posted = (type: string): Sent => ({ method: 'POST', headers: { 'content-type': type }, body: '{}' });
const MONDAY = 'Mon, 01 Jan 2024 00:00:00 GMT';

describe('negotiation is that of Express', () => {
  sameAsExpress([
    [
      'accepts',
      shows((req) => [
        req.accepts(),
        req.accepts([]),
        req.accepts('html'),
        req.accepts('json', 'text/html'),
        req.accepts(['png', 'application/json']),
        req.accepts('html, json'),
        req.accepts('nonsense'),
      ]),
      ...withEach('accept', '', '*/*', 'text/*;q=.5, application/json', 'text/html;level=1', 'image/png;q=0', ';;,'),
    ],
    [
      'acceptsCharsets',
      shows((req) => [req.acceptsCharsets(), req.acceptsCharsets('utf-8', 'latin1'), req.acceptsCharsets(['koi8-r'])]),
      ...withEach('accept-charset', 'UTF-8;q=0.2, latin1', '*', 'ascii'),
    ],
    [
      'acceptsEncodings',
      shows((req) => [req.acceptsEncodings(), req.acceptsEncodings('gzip', 'br'), req.acceptsEncodings(['identity'])]),
      ...withEach('accept-encoding', 'br, gzip;q=0.5', 'identity;q=0', '*', ''),
    ],
    [
      'acceptsLanguages',
      shows((req) => [req.acceptsLanguages(), req.acceptsLanguages('de', 'en'), req.acceptsLanguages(['en-GB'])]),
      ...withEach('accept-language', 'en-US, de;q=0.7', 'en', 'fr', '*'),
    ],
    [
      'is',
      shows((req) => [
        req.is(),
        req.is('json'),
        req.is('html', 'application/*'),
        req.is(['+json', 'urlencoded']),
        req.is('*/json'),
      ]),
      {},
      { headers: { 'content-type': 'application/json' } },
      { method: 'POST', body: 'no type' },
      ...['application/json; charset=utf-8', 'application/ld+json', 'TEXT/HTML', 'image/png'].map(posted),
      posted('application/x-www-form-urlencoded'),
    ],
    [
      'range',
      shows((req) => [req.range(100), req.range(100)?.type, req.range(100, { combine: true }), req.range(0)]),
      ...withEach('range', 'bytes=0-9', 'bytes=-5', 'bytes=90-200', 'bytes=0-4,3-9', 'bytes=200-', 'rows=1-2', 'junk'),
    ],
  ]);
});

describe('headers read as on Express', () => {
  sameAsExpress([
    [
      'get and header',
      shows((req) => ['X-One', 'x-one', 'Referer', 'referrer', 'Set-Cookie'].map((n) => [req.get(n), req.header(n)])),
      {},
      { headers: { 'x-one': ['a', 'b'], referer: '/from', 'set-cookie': ['a=1', 'b=2'] } },
      { headers: { referrer: '/right', referer: '/wrong' } },
    ],
    ['get refuses no name', (req) => req.get()],
    ['get refuses a name that is no string', (req) => req.get(7)],
    ['xhr', shows((req) => req.xhr), ...withEach('x-requested-with', 'XMLHttpRequest', 'xmlhttprequest', 'fetch')],
    [
      'host, hostname and subdomains',
      shows((req) => [req.host, req.hostname, req.subdomains]),
      ...withEach('host', 'a.b.example.com:8080', 'localhost', '192.0.2.1:80', '[::1]:3000', '[::1]', 'A.Example.COM.'),
    ],
    [
      'protocol and secure on an encrypted socket',
      shows((req) => Object.assign(req.socket, { encrypted: true }) && [req.protocol, req.secure]),
    ],
    ['protocol, secure, ip and ips', shows((req) => [req.protocol, req.secure, req.ip, req.ips])],
    [
      'fresh and stale',
      (req, res) => {
        res.status(Number(req.query.status ?? 200)).set({ ETag: '"v1"', 'Last-Modified': MONDAY });
        res.set('X-Seen', [req.fresh, req.stale]).end();
      },
      ...withEach('if-none-match', '"v1"', 'W/"v1"', '"v0", "v1"', '"v2"', '*'),
      ...withEach('if-modified-since', MONDAY, 'Sun, 31 Dec 2023 00:00:00 GMT', 'never'),
      { headers: { 'if-none-match': '"v1"', 'cache-control': 'no-cache' } },
      { headers: { 'if-none-match': '"v2"', 'if-modified-since': MONDAY } },
      ...['HEAD', 'POST'].map((method) => ({ method, headers: { 'if-none-match': '"v1"' } })),
      ...[204, 302, 304, 404].map((status) => ({ url: `/?status=${status}`, headers: { 'if-none-match': '"v1"' } })),
    ],
  ]);
});

describe('the URL reads as on Express', () => {
  sameAsExpress([
    [
      'path, url, originalUrl and baseUrl',
      shows((req) => [req.path, req.url, req.originalUrl, req.baseUrl]),
      ...urls('/', '/a/b/', '/a?b=/c?d', '/caf%C3%A9', '/a%20b?', '/a;b=c'),
    ],
    [
      'query',
      shows((req) => req.query),
      ...urls('/', '/?', '/?a=1&a=2&b', '/?a[b]=1&c[]=2', '/?q=a+b%2Bc', '/?=x&&y==', '/?q=100%', '/?toString=1'),
    ],
    [
      'query and path follow a new url',
      shows((req) => {
        const before = [req.path, req.query];
        req.url = '/new?b=2';
        return [before, req.path, req.query, req.originalUrl];
      }),
      { url: '/old?a=1' },
    ],
    [
      'query can be redefined',
      shows((req) => Object.defineProperty(req, 'query', { value: { clean: true } }).query),
      { url: '/?a=1' },
    ],
    [
      'res, app and what only middleware sets',
      shows((req, res) => [
        [req.res === res, res.req === req, req.app === res.app],
        ['cookies', 'signedCookies', 'session'].map((key) => key in req),
        req.body,
        ['env', 'trust proxy', 'subdomain offset', 'jsonp callback name', 'etag', 'nothing'].map((s) => req.app.get(s)),
        [req.app.enabled('trust proxy'), req.app.disabled('trust proxy'), req.app.locals.settings === req.app.settings],
      ]),
    ],
    [
      'subdomains follow the offset',
      shows((req) => req.app.set('subdomain offset', 0) && req.subdomains),
      ...withEach('host', 'a.example.co.uk', '192.0.2.1'),
    ],
  ]);

  sameAsExpress(
    [['params and route', shows((req) => [req.params, req.route.path]), ...urls('/u/7/a.txt', '/u/a%2Fb/%C3%A9.x')]],
    { path: '/u/:id/:name.:ext' },
  );

  test('a mounted router sees what it would under Express', async () => {
    const router = express.Router();
    router.get(
      '/items/:id',
      shows((req) => [req.baseUrl, req.path, req.url, req.originalUrl, req.params, req.query]),
    );
    const { http } = await serve({ middleware: [mount('/shops/:shop', router)] });
    const { text } = await http.get('/shops/7/items/3?a=1');
    expect(JSON.parse(text)).toEqual([
      '/shops/7',
      '/items/3',
      '/items/3?a=1',
      '/shops/7/items/3?a=1',
      { id: '3' },
      { a: '1' },
    ]);
  });
});

test('a mounted Express app shows its own req.app, and shares res.locals with what follows', async () => {
  const sub = express().set('title', 'inner');
  sub.use((req, res, next) => {
    res.locals.seen = [res.locals.first, req.app.get('title')];
    next();
  });
  const first = (_req: unknown, res: express.Response, next: () => void) => {
    res.locals.first = true;
    next();
  };
  const show = route('GET', '/', ({ req, locals }) => [locals.seen, req.app.get('title') ?? 'outer']);
  const { http } = await serve({
    middleware: [first, mount('/a', sub)],
    controllers: [group({ path: '/a', controllers: [show] })],
  });
  await http.get('/a').expect(200, [[true, 'inner'], 'outer']);
});
