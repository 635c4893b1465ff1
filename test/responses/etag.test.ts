import { NotFoundError, route } from 'tramline';
import { serve } from '../support/serve';
import { answering } from './answering';

test.each([[{ a: 1 }], ['text'], [Buffer.from('bytes')]])(
  '%j gets an ETag, and a 304 while it holds',
  async (first) => {
    let result: unknown = first;
    const { http } = await answering(() => result, { etag: true });
    const { etag } = (await http.get('/').expect('ETag', /^W\/"/)).headers;
    await http.head('/').expect('ETag', etag!);
    const { headers } = await http
      .get('/')
      .set('If-None-Match', `"other", ${etag}`)
      .expect('ETag', etag!)
      .expect(304, '');
    expect(headers['content-type']).toBeUndefined();
    result = 'changed';
    await http.get('/').set('If-None-Match', etag!).expect(200, 'changed');
  },
);

test("a route's own ETag is used", async () => {
  const { http } = await answering(({ res }) => (res.set('ETag', '"v7"'), 'text'), { etag: true });
  await http.get('/').set('If-None-Match', '"v7"').expect(304);
});

test('there is none by default', async () => {
  const { http } = await answering(() => 'text');
  expect((await http.get('/')).headers.etag).toBeUndefined();
});

test('writes and errors get none', async () => {
  const controllers = [route('POST', '/', () => 'done'), route('GET', '/', () => Promise.reject(new NotFoundError()))];
  const { http } = await serve({ controllers, etag: true });
  expect((await http.post('/').set('If-None-Match', '*').expect(200)).headers.etag).toBeUndefined();
  expect((await http.get('/').set('If-None-Match', '*').expect(404)).headers.etag).toBeUndefined();
});
