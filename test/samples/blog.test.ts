import { checkout, startServer } from '../support/outside';

test('the blog that `npm start` runs serves posts to anyone, and drafts to the editor', async () => {
  const { url } = await startServer(checkout, process.execPath, ['samples/blog/dist/main.js'], { EDITOR_KEY: 'key' });
  const get = (path: string, authorization?: string) =>
    fetch(url + path, { headers: authorization ? { authorization } : {} });

  const posts = await get('/users/1/posts');
  expect(posts.headers.get('x-content-type-options')).toBe('nosniff');
  expect(await posts.json()).toMatchObject({ data: [{ id: 1 }, { id: 2 }] });
  expect(await (await get('/users/1/posts?search=POINTS')).json()).toMatchObject({ data: [{ id: 2 }] });
  expect(await (await get('/users/1/posts/drafts', 'Bearer key')).json()).toMatchObject({ data: [{ id: 3 }] });

  const refused = [
    get('/users/1/posts/drafts'),
    get('/users/1/posts/drafts', 'Bearer no'),
    get('/users/9/posts'),
    get('/users/1/posts/3'),
    get('/users/1/posts/x'),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([401, 403, 404, 404, 400]);
});
