import { file, route, serveStatic } from 'tramline';
import { serve } from '../support/serve';
import { folderWith } from './folder';

const root = folderWith({ 'a.txt': '0123456789', 'empty.txt': '' });
const serveFiles = () =>
  serve({
    controllers: [
      route('ALL', '/file/:name', ({ params }) => file(params.name, { root })),
      route('ALL', '/res/:name', ({ params, res }) => res.sendFile(params.name, { root })),
      serveStatic('/static', { root }),
    ],
  });

test.each(['file', 'res', 'static'])('a suffix that is longer than the file is all of it, from %s', async (way) => {
  const { http } = await serveFiles();
  await http
    .get(`/${way}/a.txt`)
    .set('Range', 'bytes=-99999')
    .expect('Content-Range', 'bytes 0-9/10')
    .expect(206, '0123456789');
  await http.get(`/${way}/empty.txt`).set('Range', 'bytes=-5').expect(200, '');
  await http.get(`/${way}/a.txt`).set('Range', 'bytes=-0').expect(416);
});

test.each([
  ['Range', 'bytes=0-1'],
  ['Range', 'bytes=x'],
  ['If-Modified-Since', 'Fri, 01 Jan 2100 00:00:00 GMT'],
  ['If-None-Match', '*'],
  ['If-Match', '"an order"'],
])('a POST with %s: %s gets the whole file', async (name, value) => {
  const { http } = await serveFiles();
  for (const way of ['file', 'res']) await http.post(`/${way}/a.txt`).set(name, value).expect(200, '0123456789');
});
