import express from 'express';
import { symlinkSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import supertest from 'supertest';
import { forward, route, serveStatic, type Context } from 'tramline';
import { boot, bootProblems, rawRequest, serve } from '../support/serve';
import { folderWith } from './folder';

const base = folderWith({
  'index.html': 'home',
  'site.css': 'base styles',
  'logo.txt': '0123456789',
  'é 100%.txt': 'odd',
  'docs/index.html': 'docs',
  'bare/a.txt': 'a',
});
const theme = folderWith({ 'site.css': 'theme styles', 'docs/extra.txt': 'extra' });

test("a theme's file wins, else the base folder's, with ETag and Range", async () => {
  const { http } = await serve({ controllers: [serveStatic('/assets', { root: [theme, base], maxAge: '1h' })] });
  await http.get('/assets/site.css').expect('Content-Type', 'text/css; charset=utf-8').expect(200, 'theme styles');
  await http.get('/assets/docs/').expect(200, 'docs');
  const { headers } = await http.get('/assets/logo.txt').expect('Cache-Control', 'public, max-age=3600').expect(200);
  await http.get('/assets/logo.txt').set('If-None-Match', headers.etag!).expect(304);
  await http
    .get('/assets/logo.txt')
    .set('Range', 'bytes=2-4')
    .expect('Content-Range', 'bytes 2-4/10')
    .expect(206, '234');
  await http.head('/assets/logo.txt').expect('Content-Length', '10').expect(200);
  await http.get(encodeURI('/assets/é 100%.txt')).expect(200, 'odd');
});

test.each(['bytes=50-', 'bytes=x-y', 'bytes=5-2', 'bytes='])(
  'the Range %s is a 416 that is not cached',
  async (range) => {
    const { http } = await serve({ controllers: [serveStatic('/', { root: base, maxAge: '1y' })] });
    const { headers } = await http
      .get('/logo.txt')
      .set('Range', range)
      .expect('Content-Range', 'bytes */10')
      .expect(416);
    expect(headers['cache-control']).toBeUndefined();
  },
);

test('what names no file goes on to the next folder, and ends in 404', async () => {
  const { http } = await serve({
    controllers: [serveStatic('/docs', { root: theme }), serveStatic('/', { root: pathToFileURL(base) })],
  });
  await http.get('/docs/site.css').expect(200, 'theme styles');
  await http.get('/docs/index.html').expect(200, 'docs');
  for (const path of ['/missing', '/bare', '/bare/', '/logo.txt/', '/logo.txt/a']) await http.get(path).expect(404);
  await http.post('/logo.txt').expect(404);
});

test('files are served under any first segment, and a guard that reads it covers every asset', async () => {
  const guards = [({ params }: Context) => params.site === 'open'];
  const { http } = await serve({ controllers: [serveStatic('/:site', { root: base, guards, maxAge: 60_000 })] });
  await http.get('/open/bare/a.txt').expect('Cache-Control', 'private, max-age=60').expect(200, 'a');
  await http.get('/open/').expect(200, 'home');
  for (const path of ['', '/', '/site.css', '/bare/a.txt', '/missing']) await http.get(`/shut${path}`).expect(403);
});

test("middleware's Cache-Control stays", async () => {
  const noStore: express.RequestHandler = (_req, res, next) => {
    res.set('Cache-Control', 'no-store');
    next();
  };
  const { http } = await serve({ controllers: [serveStatic('/', { root: base, middleware: [noStore] })] });
  await http.get('/logo.txt').expect('Cache-Control', 'no-store').expect(200);
});

test('a root that is a link follows it when a release changes', async () => {
  const current = join(folderWith({}), 'current');
  symlinkSync(base, current);
  const { http } = await serve({ controllers: [serveStatic('/', { root: current })] });
  await http.get('/site.css').expect(200, 'base styles');
  unlinkSync(current);
  symlinkSync(theme, current);
  await http.get('/site.css').expect(200, 'theme styles');
});

describe("a folder's index", () => {
  test.each([false, true])('is served with a slash, after a redirect (strictSlash: %p)', async (strictSlash) => {
    const { http } = await serve({ strictSlash, prefix: '/v1', controllers: [serveStatic('/a', { root: base })] });
    await http.get('/v1/a').expect('Location', '/v1/a/').expect(301);
    await http.get('/v1/a/').expect(200, 'home');
    await http.get('/v1/a/docs?x=/1').expect('Location', '/v1/a/docs/?x=/1').expect(301);
    await http.get('/v1/a/docs/').expect(200, 'docs');
  });

  test('never redirects to another site', async () => {
    const { port } = await serve({ controllers: [serveStatic('/:site', { root: base })] });
    const locationOf = async (target: string) => /Location: (.*)/.exec((await rawRequest(port, target)).head)?.[1];
    expect(await locationOf('/\\example.test')).toBe('/example.test/');
    expect(await locationOf('http://example.test/a/docs')).toBe('/a/docs/');
    expect(await locationOf('//example.test/docs')).toBeUndefined();
  });

  test('is reached by a forward without a loop', async () => {
    const { http } = await serve({
      controllers: [
        serveStatic('/', { root: base }),
        route('GET', '/help', () => forward('/docs')),
        route('GET', '/start', () => forward('/')),
      ],
    });
    await http.get('/help').redirects(1).expect(200, 'docs');
    await http.get('/start').expect(200, 'home');
  });

  test('gets its slash inside an Express app too', async () => {
    const { app } = await boot({ controllers: [serveStatic('/', { root: base })] });
    const http = supertest(express().use('/site', app.handler));
    await http.get('/site').expect('Location', '/site/').expect(301);
    await http.get('/site/').expect(200, 'home');
    await http.get('/site/docs').expect('Location', '/site/docs/').expect(301);
  });
});

test.each<[string, unknown, unknown, string[]]>([
  ['a missing root', '/', { root: [base, join(base, 'nope')] }, ['MISSING_STATIC_ROOT']],
  ['a file as root', '/', { root: join(base, 'logo.txt') }, ['MISSING_STATIC_ROOT']],
  ['no options', '/', undefined, ['BAD_OPTION']],
  ['an empty root', '/', { root: '' }, ['BAD_OPTION']],
  ['no path', undefined, { root: base }, ['BAD_OPTION']],
  ['a wildcard', '/a/*', { root: base }, ['WILDCARD_IN_STATIC_PATH']],
  ['a missing fallback', '/', { root: base, fallback: 'app.html' }, ['MISSING_STATIC_FALLBACK']],
  ['a fallback outside the root', '/', { root: base, fallback: '../a.html' }, ['BAD_OPTION']],
  ['two slips', '/', { root: base, maxage: 1, maxAge: 'long' }, ['UNKNOWN_OPTION', 'BAD_OPTION']],
])('%s stops the boot, at the line of the call', async (_, path, options, codes) => {
  const problems = await bootProblems({ controllers: [serveStatic(path as never, options as never)] });
  expect(problems.map(({ code }) => code)).toEqual(codes);
  expect(problems[0]!.position).toContain('static-folders.test.ts');
});
