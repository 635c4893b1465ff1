import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConflictError, file, redirect, type Context } from 'tramline';
import { answering } from './answering';

const root = join(__dirname, '../bodies/fixtures');

test('a redirect is a 302 unless it says otherwise, and its URL cannot add a header', async () => {
  const { http } = await answering(({ query }) => (query.to ? redirect(String(query.to), 308) : redirect('/café')));
  await http.get('/').expect('Location', '/caf%C3%A9').expect(302);
  await http.get('/?to=/a%0D%0AX:1').expect('Location', '/a%0D%0AX:1').expect(308);
});

test('a reply sets no header until it is sent', async () => {
  const refuse = (_ctx: Context, next: () => Promise<unknown>) =>
    next().then(() => Promise.reject(new ConflictError()));
  const { http } = await answering(() => redirect('/there'), { interceptors: [refuse] });
  expect((await http.get('/').expect(409)).headers.location).toBeUndefined();
});

test('a file is sent with its type, ranges and validators', async () => {
  const { http } = await answering(() => file(join(root, 'order.json')));
  const { headers } = await http
    .get('/')
    .expect('Content-Type', /json/)
    .expect(200, readFileSync(join(root, 'order.json'), 'utf8'));
  await http.get('/').set('If-None-Match', headers.etag!).expect(304);
  await http.head('/').set('Range', 'bytes=0-3').expect('Content-Length', '4').expect(206);
});

test('a relative file needs a root, and cannot leave it', async () => {
  const { http } = await answering(({ query }) => file(String(query.name), 'rootless' in query ? {} : { root }));
  await http.get('/?name=order.json').expect(200);
  await http.get('/?name=missing.json').expect(404);
  await http.get('/?name=order.json&rootless').expect(500);
  expect([403, 404]).toContain((await http.get('/?name=../echo.ts')).status);
});
