import { Catch, VersioningType, type ArgumentsHost } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import compression from 'compression';
import express from 'express';
import fc from 'fast-check';
import helmet from 'helmet';
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import type { Sent, Setup } from './support/apps.js';
import { compare } from './support/compare.js';
import { MANUAL_KINDS, RESULT_KINDS } from './wide-app/controllers.js';
import { configureWide, WideModule } from './wide-app/module.js';

const wide = (more?: (app: NestExpressApplication) => unknown, options?: Setup['options']): Setup => ({
  options,
  configure: (app) => (more?.(app), configureWide(app)),
});

const PATHS = `
  / /health /users /USERS/ /users/me /users/a%20b /users/%ff /users/7/posts /users/7/posts/9/ /people/7?a=1&a=2&b[c]=3
  /files/a/x.tar.gz /files/old /files/old/a/b /files/x/y/edit /files/raw /files/any /docs/a%2Fb/c /docs /nowhere /scoped
  /where /versions /versions/neutral /v1/versions /v2/versions /v3/versions /v4/versions /fail/http /fail/fault /fail/filtered
  /out/through /out/csv /out/csv?fail=1 /out/no-content /out/go /out/go?to=/x /out/page /out/no-page /out/pass
  /out/pass?with=route /out/pass?with=error /out/manual/jsonp?callback=f /static /static/ /static/note.txt /static/docs?x=1
  /static/docs/ /static/.secret /static/none /static/../x /strict/docs /strict/note.txt /rewrite/x /re12/a /other/a
  /router/1/2 /router/1 /sub/x /sub/none /plain/ok /plain/bad /chained http://app.test/users/7?q=1 /users/7#x /users\\7#x
`
  .trim()
  .split(/\s+/)
  .concat(RESULT_KINDS.map((kind) => `/out/result/${kind}`))
  .concat(MANUAL_KINDS.map((kind) => `/out/manual/${kind}`));

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'SEARCH'];
const withMethods = (paths: string[], methods = METHODS) =>
  paths.flatMap((path) => methods.map((method) => ({ method, path })));

function randomUrls(bases: string[], numRuns: number, seed: number): Sent[] {
  const words =
    'users USERS files docs a old edit raw any me 7 posts x.y health versions static router sub plain people';
  const odd = [
    '',
    '.',
    '..',
    '%2e',
    '%2F',
    '%',
    '%ff',
    '%C3%A9',
    '%75sers',
    '*',
    ':id',
    'a;b',
    'a\\b',
    'a#b',
    '%00',
    '+',
  ];
  const segment = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...words.split(' ')) },
    { weight: 1, arbitrary: fc.constantFrom(...odd) },
  );
  const query = fc.constantFrom('', '', '/', '?', '?a=1&a=2', '?a[b]=%ff&c', '?__proto__=1&=', '/?a=+%20#x');
  const url = fc.tuple(fc.constantFrom(...bases), fc.array(segment, { minLength: 1, maxLength: 4 }), query);
  const method = fc.oneof(
    { weight: 2, arbitrary: fc.constant('GET') },
    { weight: 1, arbitrary: fc.constantFrom(...METHODS) },
  );
  const path = url.map(([base, segments, end]) => `${base}/${segments.join('/')}${end}`);
  return fc.sample(fc.record({ method, path }), { numRuns, seed });
}

function randomFields(numRuns: number, seed: number): string[] {
  const step = fc.constantFrom('[]', '[0]', '[1]', '[25]', '[b]', '[c]', '%5Bb%5D', '[__proto__]');
  const name = fc.tuple(fc.constantFrom('a', 'a', 'b', 'a.b', 'toString'), fc.array(step, { maxLength: 2 }));
  const field = fc.tuple(name, fc.constantFrom('=1', '=x+y', '=%ff', '=', '', '=%C3%A9'));
  const text = field.map(([[first, steps], value]) => first + steps.join('') + value);
  return fc.sample(fc.array(text, { maxLength: 4 }), { numRuns, seed }).map((fields) => fields.join('&'));
}

const post = (type: string, body: string | Buffer, headers?: object): Sent => ({
  path: '/in/body',
  body,
  headers: { 'content-type': type, ...headers },
});
const JSON_TYPE = 'application/json';
const FORM = 'application/x-www-form-urlencoded';
const sized = (bytes: number) => JSON.stringify(['x'.repeat(bytes - 4)]);

const BODIES = [
  ...[
    '{"a":1}',
    '',
    ' ',
    '{',
    '"text"',
    ' 12',
    'null',
    '\ufeff[1]',
    '{"__proto__":{"a":1}}',
    '{"a":1}x',
    'a long text that is no JSON at all',
  ].map((body) => post(JSON_TYPE, body)),
  ...[102_400, 102_401, 300_000].map((bytes) => post(JSON_TYPE, sized(bytes))),
  post(JSON_TYPE, sized(102_401), { 'transfer-encoding': 'chunked' }),
  post(JSON_TYPE, '[1]', { 'transfer-encoding': 'chunked' }),
  post(JSON_TYPE, '[1]', { expect: '100-continue' }),
  post(JSON_TYPE, gzipSync('[1]'), { 'content-encoding': 'GZIP' }),
  post(JSON_TYPE, deflateSync('[1]'), { 'content-encoding': 'deflate' }),
  post(JSON_TYPE, brotliCompressSync('[1]'), { 'content-encoding': 'br' }),
  post(JSON_TYPE, gzipSync(sized(200_000)), { 'content-encoding': 'gzip' }),
  ...['gzip', 'constructor'].map((encoding) => post(JSON_TYPE, '[1]', { 'content-encoding': encoding })),
  post(`${JSON_TYPE}; charset=utf-16le`, Buffer.from('["é"]', 'utf16le')),
  ...['; charset=UTF-8', '; charset=latin1', '; charset=utf-99', ';', '; x', '+x'].map((end) =>
    post(JSON_TYPE + end, '[1]'),
  ),
  ...['application/vnd.api+json', 'APPLICATION/JSON', 'text/plain', 'application/octet-stream', 'nonsense'].map(
    (type) => post(type, '[1]'),
  ),
  ...[
    'a[b][c]=1&l[]=1&l[]=2',
    'r[0][n]=1&r[1][n]=2&r[0][m]=3',
    'a[=1&b]=2&[c]=3&d[e=f]=4&0=x',
    'a[150]=1&a[3]=2',
    '',
  ].map((body) => post(FORM, body)),
  ...[32, 33].map((depth) => post(FORM, `a${'[b]'.repeat(depth)}=1`)),
  ...[150, 1000, 1001].map((count) => post(FORM, Array(count).fill('a[]=1').join('&'))),
  ...['iso-8859-1', 'utf-16'].map((charset) => post(`${FORM}; charset=${charset}`, 'a=%E9&b=%26%239786%3B')),
  post(FORM, 'utf8=%26%2310003%3B&a=%E9'),
  { ...post(JSON_TYPE, '[1]'), method: 'GET' },
  { ...post(JSON_TYPE, '{'), path: '/nowhere' },
  { path: '/in/body', method: 'POST' },
];

describe("an app on Tramline's adapter responds as on Express's", () => {
  test('to each route, with each verb', async () => {
    const statuses = await compare(WideModule, wide(), [
      ...withMethods(PATHS),
      '/out/events',
      { method: 'OPTIONS', path: '*' },
    ]);
    for (const status of [200, 202, 204, 206, 301, 307, 400, 401, 402, 404, 405, 409, 410, 418, 500]) {
      assert.ok(statuses.includes(status), `No response had the status ${status}.`);
    }
  });

  test('to headers that choose the response', async () => {
    const each = (path: string, ...all: Record<string, string>[]) => all.map((headers) => ({ path, headers }));
    const forwarded = {
      'x-forwarded-for': '10.0.0.1, 10.0.0.2',
      'x-forwarded-proto': 'https',
      'x-forwarded-host': 'a.example.com',
    };
    const requests = [
      ...each('/where', { host: 'acme.example.com:80' }, { host: 'a.b.other.org' }, forwarded),
      ...each('/out/manual/format', { accept: 'application/json' }, { accept: 'image/png' }),
      ...each('/out/manual/redirect', { accept: 'text/html' }, { accept: 'image/png' }),
      ...each('/in/headers', { 'x-name': 'Ada', cookie: 'a=1' }, { 'x-fail': '1' }, { 'accept-encoding': 'gzip' }),
      ...['/out/result/list', '/static/note.txt', '/out/manual/file'].flatMap((path) =>
        each(
          path,
          { 'if-none-match': '*' },
          { 'if-none-match': '"other"' },
          { range: 'bytes=1-3' },
          { range: 'bytes=a' },
          { range: 'bytes=99-' },
          { 'if-match': '"other"' },
        ),
      ),
      { path: '/users', json: { a: 1 }, headers: { 'x-key': '1' } },
    ];
    assert.ok((await compare(WideModule, wide(), requests)).includes(304));
    const settings = (app: NestExpressApplication) => {
      app.set('trust proxy', 1);
      app.set('etag', 'strong');
      app.set('json spaces', 2);
      app.enable('json escape');
      app.use(helmet(), compression({ threshold: 0 }));
    };
    await compare(WideModule, wide(settings), requests);
    await compare(
      WideModule,
      wide((app) => (app.disable('etag'), app.disable('x-powered-by'))),
      requests,
    );
  });

  test('to seeded random URLs', async () => {
    const statuses = await compare(WideModule, wide(), randomUrls(['', '/users', '/files', '/docs'], 1000, 1));
    assert.ok(statuses.filter((status) => status === 200).length > 150);
  });

  test('under a global prefix, with exclusions and URI versions', async () => {
    const prefixed = (app: NestExpressApplication) =>
      app.setGlobalPrefix('api', { exclude: ['health', 'docs/{*rest}'] });
    const paths = ['/api', ...PATHS.slice(0, 30), ...PATHS.slice(0, 30).map((path) => `/api${path}`)];
    await compare(WideModule, wide(prefixed), [
      ...withMethods(paths, ['GET', 'POST', 'OPTIONS']),
      ...randomUrls(['', '/api', '/API'], 400, 2),
    ]);
    const versioned = (app: NestExpressApplication) =>
      prefixed(app).enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });
    const statuses = await compare(WideModule, wide(versioned), [
      ...paths,
      ...randomUrls(['/v1', '/api/v1', '/api/v2'], 400, 3),
    ]);
    assert.ok(statuses.includes(200));
  });

  test('under versions in a header, in the media type, and from an extractor', async () => {
    const accepts = [
      '*/*',
      'a/b;v=1',
      'a/b; v=3',
      'a/b;q=1;v=2',
      'a/b, c/d;v=1',
      'a/b;v="2"',
      'a/b;x="a;v=1";v=4',
      'a/b;q=1',
    ];
    const headers = [
      {},
      ...['1', '2', '4', '9', '', '3,1'].map((version) => ({ 'x-version': version })),
      ...accepts.map((accept) => ({ accept })),
    ];
    const requests = ['/versions', '/versions/neutral', '/users'].flatMap((path) =>
      headers.map((each) => ({ path, headers: each })),
    );
    for (const versioning of [
      { type: VersioningType.HEADER, header: 'X-Version' },
      { type: VersioningType.HEADER, header: 'X-Version', defaultVersion: '2' },
      { type: VersioningType.MEDIA_TYPE, key: 'v=' },
      { type: VersioningType.CUSTOM, extractor: (req: any) => req.headers['x-version']?.split(',') },
      { type: VersioningType.CUSTOM, extractor: (req: any) => req.headers['x-version'] ?? '' },
    ] as const) {
      await compare(
        WideModule,
        wide((app) => app.enableVersioning(versioning)),
        requests,
      );
    }
  });

  test('to bodies, with and without the raw bytes', async () => {
    const statuses = await compare(WideModule, wide(), BODIES);
    for (const status of [200, 400, 413, 415]) assert.ok(statuses.includes(status));
    await compare(WideModule, wide(undefined, { rawBody: true }), BODIES);
    await compare(WideModule, wide(undefined, { bodyParser: false }), BODIES);
  });

  test('with parsers of its own', async () => {
    const own = (app: NestExpressApplication) => {
      app.useBodyParser('json', { limit: '0.2mb', strict: false, type: ['json', '+json'] });
      app.useBodyParser('urlencoded', { extended: false, charsetSentinel: true, interpretNumericEntities: true });
      app.useBodyParser('text');
      app.useBodyParser('raw', { inflate: false, limit: 2 });
    };
    await compare(WideModule, wide(own, { rawBody: true }), BODIES);
    await compare(
      WideModule,
      wide((app) => app.use(express.json({ limit: '1mb' }))),
      BODIES,
    );
  });

  test('to seeded random forms and extended queries', async () => {
    const queries = [...randomFields(400, 5), Array(25).fill('a[]=1').join('&'), 'a[1][2][3][4][5][6][7]=1'];
    await compare(
      WideModule,
      wide((app) => app.set('query parser', 'extended')),
      [...randomFields(400, 4).map((body) => post(FORM, body)), ...queries.map((query) => `/health?${query}`)],
    );
  });

  test('with a filter for every error', async () => {
    @Catch()
    class Describe {
      catch({ name, message, status, type, expose }: any, host: ArgumentsHost) {
        host.switchToHttp().getResponse().status(500).json({ name, message, status, type, expose });
      }
    }
    await compare(
      WideModule,
      wide((app) => app.useGlobalFilters(new Describe())),
      [...BODIES, '/users/%ff', '/nowhere', '/strict/docs'],
    );
  });

  test('under each form of the CORS options', async () => {
    const requests = ['GET', 'OPTIONS'].flatMap((method) =>
      [{}, { origin: 'https://a.test' }, { origin: 'https://b.test', 'access-control-request-headers': 'x-a' }].map(
        (headers) => ({ method, path: '/users', headers }),
      ),
    );
    for (const cors of [
      true,
      { origin: true, credentials: true, maxAge: 0, exposedHeaders: ['A', 'B'], methods: ['GET', 'PUT'] },
      { origin: ['https://a.test', /c\.test$/], allowedHeaders: 'X-B', optionsSuccessStatus: 200 },
      { origin: 'https://a.test', preflightContinue: true },
      { origin: false },
      { origin: undefined },
      { origin: (origin: any, done: any) => done(origin === 'https://b.test' ? new Error('refused') : null, origin) },
      (req: any, done: any) => setImmediate(done, null, { origin: req.headers.origin === 'https://a.test' }),
    ]) {
      await compare(WideModule, wide(undefined, { cors }), requests);
    }
  });
});
