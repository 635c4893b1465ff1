import express from 'express';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { mount, route, type Context, type HttpResponse } from 'tramline';
import { folderWith } from '../files/folder';
import { gate, openSocket, serve, until } from '../support/serve';

const root = folderWith({ 'a.txt': 'text', 'large.bin': '', 'page.ejs': 'page' });
const text = join(root, 'a.txt');
const large = join(root, 'large.bin');
truncateSync(large, 64 * 1024 * 1024);
const views = { root, engine: 'ejs' };

const using = (use: (res: HttpResponse) => unknown) =>
  serve({ views, controllers: [route('GET', '/', ({ res }) => void use(res))] });

function broken(): never {
  throw new Error('broken');
}

test.each<[string, (res: HttpResponse) => unknown, string]>([
  ['sendFile', (res) => res.sendFile(text), 'text'],
  ['download', (res) => res.download(text), 'text'],
  ['render', (res) => res.render('page'), 'page'],
  ['render with a callback', (res) => res.render('page', (_, html) => res.send(`${html}!`)), 'page!'],
])('a handler that returns before %s has answered gets no 204', async (_, use, body) => {
  const { http } = await using(use);
  await http.get('/').expect(200, body);
});

test('a handler may take what a callback got, and return its own result', async () => {
  const handler = async ({ res }: Context) => ({
    html: await new Promise((resolve) => res.render('page', (_, html) => resolve(html))),
    code: await new Promise((resolve) => res.sendFile('missing', { root }, (error) => resolve(error?.code))),
  });
  const { http } = await serve({ views, controllers: [route('GET', '/', handler)] });
  await http.get('/').expect(200, { html: 'page', code: 'ENOENT' });
});

test.each<[string, (res: HttpResponse) => unknown]>([
  ["sendFile's callback throws", (res) => res.sendFile('missing', { root }, broken)],
  ["download's callback rejects", (res) => res.download('missing', { root }, async () => broken())],
  ["render's callback throws", (res) => res.render('page', broken)],
  ['send is given a function', (res) => res.send(broken)],
  ["a file's header is not valid", (res) => res.sendFile(text, { headers: { 'X-A': 'a\nb' } })],
  ["a file's start is negative", (res) => res.sendFile(text, { start: -1 })],
])('it is a logged 500 when %s', async (_, use) => {
  const { http, logs } = await using(use);
  await http.get('/').expect(500);
  expect(logs).toMatchObject([{ level: 'error' }]);
});

test("a rejection of format's function is an error like any other", async () => {
  const middleware = [(_req: unknown, res: HttpResponse) => res.format({ default: async () => broken() })];
  const { http } = await serve({ middleware });
  await http.get('/').expect(500);
});

test('a callback that throws after the file has gone is only logged', async () => {
  const { http, logs } = await using((res) => res.sendFile(text, broken));
  await http.get('/').expect(200, 'text');
  await until(() => logs.length > 0);
  expect(logs).toMatchObject([{ err: { message: 'broken' } }]);
});

test('the callback learns that the client left', async () => {
  const outcome = gate<string | undefined>();
  const { port } = await using((res) => res.sendFile(large, (error) => outcome.open(error?.code)));
  const { socket } = openSocket(port, 'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
  socket.once('data', () => socket.destroy());
  expect(await outcome.opened).toBe('ECONNABORTED');
});

test("inside a router, errors go to the router's own handler and a folder to its next route", async () => {
  const router = express.Router();
  router.get('/missing', (_req, res) => res.sendFile('missing', { root }));
  router.get('/view', (_req, res) => res.render('missing'));
  router.get('/folder', (_req, res) => res.sendFile(root));
  router.use((_error: unknown, _req: unknown, res: express.Response, _next: unknown) => void res.send('caught'));
  const { http } = await serve({
    views,
    middleware: [mount('/', router)],
    controllers: [route('GET', '/folder', () => 'next')],
  });
  await http.get('/missing').expect(200, 'caught');
  await http.get('/view').expect(200, 'caught');
  await http.get('/folder').expect(200, 'next');
});
