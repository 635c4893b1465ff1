import express from 'express';
import { join } from 'node:path';
import { mount } from 'tramline';
import { folderWith } from '../files/folder';
import { serve } from '../support/serve';
import { shows, sideBySide, type Answer, type Handler, type Sent, type Setup } from './side-by-side';

// One test for each row of the table of differences in docs/request-response.md.

const root = folderWith({ 'a.txt': '0123456789', 'views/v1.2.tpl': '', 'outside.tpl': '' });
const text = join(root, 'a.txt');

/** What `read` finds in the answers of Express and of Tramline. */
async function both(read: (answer: Answer) => unknown, handler: Handler, sent?: Sent, setup?: Setup) {
  const { express, tramline } = await (await sideBySide(handler, setup))(sent);
  return { express: read(express), tramline: read(tramline) };
}

const status = (answer: Answer) => answer.status;
const json = (answer: Answer) => JSON.parse(answer.body);
const header = (name: string) => (answer: Answer) => answer.headers[name];

test('there is no X-Powered-By', async () => {
  const configure: Setup['configure'] = (app) => app.enable('x-powered-by');
  const seen = await both(header('x-powered-by'), (_, res) => res.end(), {}, { configure });
  expect(seen).toEqual({ express: 'Express', tramline: undefined });
});

test('send adds no ETag by default', async () => {
  const seen = await both(header('etag'), (_, res) => res.send('a'), {}, { options: { etag: undefined } });
  expect(seen).toEqual({ express: expect.any(String), tramline: undefined });
});

test("a file's ETag follows its own option, not the app's", async () => {
  const etagsOff: Setup = { options: { etag: false }, configure: (app) => app.disable('etag') };
  const byApp = await both(header('etag'), (_, res) => res.sendFile(text), {}, etagsOff);
  expect(byApp).toEqual({ express: undefined, tramline: expect.any(String) });
  const byOption = await both(header('etag'), (_, res) => res.sendFile(text, { etag: false }));
  expect(byOption).toEqual({ express: expect.any(String), tramline: undefined });
});

test('req.query is cached and assignable', async () => {
  const handler = shows((req) => [req.query === req.query, Reflect.set(req, 'query', { b: '2' }), req.query]);
  expect(await both(json, handler, { url: '/?a=1' })).toEqual({
    express: [false, false, { a: '1' }],
    tramline: [true, true, { b: '2' }],
  });
});

test.each([
  ['too many fields', 'a&'.repeat(1001)],
  ['a __proto__ key', '__proto__=1'],
  ['bytes that are not UTF-8', 'a=%FF'],
])('a query with %s is a 400', async (_, query) => {
  const seen = await both(status, (req, res) => res.json(req.query), { url: `/?${query}` });
  expect(seen).toEqual({ express: 200, tramline: 400 });
});

test('the query parser setting changes nothing', async () => {
  const handler = shows((req) => req.app.set('query parser', 'extended') && req.query);
  const seen = await both(json, handler, { url: '/?a[b]=1' });
  expect(seen).toEqual({ express: { a: { b: '1' } }, tramline: { 'a[b]': '1' } });
});

test('req.url has one spelling', async () => {
  const handler = shows((req) => [req.url, req.path, req.originalUrl]);
  expect(await both(json, handler, { url: '/%61' })).toEqual({
    express: ['/%61', '/%61', '/%61'],
    tramline: ['/a', '/a', '/%61'],
  });
});

test('a wildcard is one string', async () => {
  const handler = shows((req) => req.params.rest);
  expect(await both(json, handler, { url: '/a/b' })).toEqual({ express: ['a', 'b'], tramline: 'a/b' });
});

test('req.route is the compiled route, and req.app has no routes', async () => {
  const handler = shows((req) => ['stack' in req.route, 'guards' in req.route, 'use' in req.app]);
  expect(await both(json, handler)).toEqual({ express: [true, false, true], tramline: [false, true, false] });
});

test('a mounted Express app inherits no settings', async () => {
  const subApp = () => express().use((req, res) => void res.json(req.app.get('trust proxy')));
  const onExpress = express().set('trust proxy', true).use(subApp());
  const { http } = await serve({ trustProxy: true, middleware: [mount('/a', subApp()), mount('/b', onExpress)] });
  await http.get('/a').expect('false');
  await http.get('/b').expect('true');
});

test('an unknown Content-Type is kept', async () => {
  const seen = await both(header('content-type'), (_, res) => res.set('Content-Type', 'nonsense').end());
  expect(seen).toEqual({ express: 'false', tramline: 'nonsense' });
});

test('any typed array is sent as its bytes', async () => {
  const seen = await both(header('content-length'), (_, res) => res.send(new Uint16Array([1, 2])));
  expect(seen).toEqual({ express: '2', tramline: '4' });
});

test('a malformed byte range is a 416', async () => {
  const seen = await both(status, (_, res) => res.sendFile(text), { headers: { range: 'bytes=x-y' } });
  expect(seen).toEqual({ express: 200, tramline: 416 });
});

test("a refused download leaves none of the file's headers", async () => {
  const handler: Handler = (_, res) => res.download(text, () => res.sendStatus(416));
  const seen = await both(header('content-disposition'), handler, { headers: { range: 'bytes=50-' } });
  expect(seen).toEqual({ express: expect.stringContaining('attachment'), tramline: undefined });
});

test('passing on from format or sendFile is a 404, not the next handler', async () => {
  const next: Handler = (_, res) => res.end();
  const routerOf = (first: Handler): Setup => ({ before: [first], configure: (app) => app.use(first, next) });
  const passes: Handler = (_, res) => res.format({ default: (_q: any, _s: any, pass: any) => pass() });
  const sendsFolder: Handler = (_, res) => res.sendFile(root);
  expect(await both(status, next, {}, routerOf(passes))).toEqual({ express: 200, tramline: 404 });
  expect(await both(status, next, {}, routerOf(sendsFolder))).toEqual({ express: 200, tramline: 404 });
});

describe('views', () => {
  const engine = (_file: string, _options: object, done: (error: null, html: string) => void) => done(null, 'page');
  const views = join(root, 'views');
  const setup: Setup = {
    options: { views: { root: views, engine: 'tpl', engines: { tpl: engine } } },
    configure: (app) => app.set('views', views).set('view engine', 'tpl').engine('tpl', engine),
  };

  test('a name cannot leave the root', async () => {
    const seen = await both(status, (_, res) => res.render('../outside'), {}, setup);
    expect(seen).toEqual({ express: 200, tramline: 404 });
  });

  test('an extension without an engine is part of the name, and loads no package', async () => {
    expect(await both(status, (_, res) => res.render('v1.2'), {}, setup)).toEqual({ express: 500, tramline: 200 });
  });
});
