import { Queries } from '../../samples/realworld/src/database/database';
import { log } from '../../samples/realworld/src/log';
import { blamed, profileOf, TIMESTAMP, unique, useApi, type Client } from './support/api';

const api = useApi();
const { anyone } = api;

const titles = async (client: Client, path: string) => {
  const { status, body } = await client.get(path);
  expect(status).toBe(200);
  return [body.articles.map(({ title }: any) => title), body.articlesCount];
};

afterEach(() => jest.restoreAllMocks());

describe('creating', () => {
  it('gives the article, with its tags sorted and each once', async () => {
    const author = await api.signUp();
    const { article, path } = await author.publish({ title: 'Mind the Gap!', tagList: ['b', 'é', 'Z', 'a', 'b'] });
    expect(article).toEqual({
      slug: expect.stringMatching(/^mind-the-gap-\w+$/),
      title: 'Mind the Gap!',
      description: 'In short',
      body: 'At length',
      tagList: ['Z', 'a', 'b', 'é'],
      createdAt: TIMESTAMP,
      updatedAt: article.createdAt,
      favorited: false,
      favoritesCount: 0,
      author: profileOf(author),
    });
    expect(await anyone.get(path)).toMatchObject({ status: 200, body: { article } });
  });

  it.each(['Feed', '路面電車', 'Трамвай №5', 'ट्राम की सवारी', '🚋🚋', '../..', '𠮷'.repeat(150)])(
    'gives each of two articles called %s an address of its own',
    async (title) => {
      const author = await api.signUp();
      const [first, second] = await Promise.all([author.publish({ title }), author.publish({ title })]);
      expect(first.path).not.toBe(second.path);
      expect((await anyone.get(first.path)).body).toEqual({ article: { ...first.article, title } });
    },
  );

  it('keeps text that means something to SQL as text', async () => {
    const text = `it's $1; -- "{a,b}" \\ %`;
    const fields = { title: text, description: text, body: text, tagList: ['NULL', text] };
    expect((await (await api.signUp()).publish(fields)).article).toMatchObject(fields);
    expect(await titles(anyone, `/articles?tag=${encodeURIComponent(text)}`)).toEqual([[text], 1]);
  });

  it.each([
    ['title', undefined],
    ['title', 'x'.repeat(301)],
    ['description', ''],
    ['body', 'a\0b'],
    ['body', '\udc00'],
    ['tagList', 'one'],
    ['tagList', [1]],
    ['tagList', [null]],
    ['tagList', ['fine', '\0']],
  ])('refuses a bad %s (%#)', async (field, value) => {
    const article = { title: 'A', description: 'B', body: 'C', [field]: value };
    const answer = await (await api.signUp()).post('/articles', { article });
    expect(blamed(answer)).toEqual(field === 'body' ? [] : [field]);
    expect(answer.body.errors[field][0]).toContain(field);
  });

  it('leaves no article behind if its tags cannot be written', async () => {
    const author = await api.signUp();
    await api.database.exec(`alter table article_tags add constraint only_in_this_test check (tag <> 'refused')`);
    jest.spyOn(log, 'error').mockImplementation(() => {});
    const article = { title: 'A', description: 'B', body: 'C', tagList: ['refused'] };
    expect((await author.post('/articles', { article })).status).toBe(500);
    expect(await titles(anyone, `/articles?author=${author.username}`)).toEqual([[], 0]);
  });
});

describe('changing', () => {
  it('updates what is sent, and keeps the slug while the title stays', async () => {
    const author = await api.signUp();
    const { article, path } = await author.publish({ tagList: ['kept'] });
    await api.database.exec(`update articles set updated_at = '2020-01-01'`);
    const { status, body } = await author.put(path, { article: { title: article.title, body: 'Anew' } });
    expect([status, body.article]).toEqual([200, { ...article, body: 'Anew', updatedAt: TIMESTAMP }]);
    expect(body.article.updatedAt).not.toMatch(/^20(19|20)/);
  });

  it('moves the slug with the title, and replaces the tags', async () => {
    const author = await api.signUp();
    const { path } = await author.publish({ tagList: ['old'] });
    const { body } = await author.put(path, { article: { title: 'New Line', tagList: [] } });
    expect(body.article).toMatchObject({ slug: expect.stringMatching(/^new-line-/), tagList: [] });
    expect((await anyone.get(`/articles/${body.article.slug}`)).body).toEqual(body);
    expect((await anyone.get(path)).status).toBe(404);
  });

  it('refuses a blank or null field', async () => {
    const author = await api.signUp();
    const answer = await author.put((await author.publish()).path, { article: { title: ' ', description: null } });
    expect(blamed(answer)).toEqual(['description', 'title']);
  });

  it('deletes an article with its comments, favourites and tags', async () => {
    const author = await api.signUp();
    const { path } = await author.publish({ tagList: ['doomed'] });
    await author.post(`${path}/favorite`);
    await author.post(`${path}/comments`, { comment: { body: 'So long' } });
    expect(await author.delete(path)).toMatchObject({ status: 204, body: '' });
    expect((await anyone.get(path)).status).toBe(404);
    expect((await anyone.get('/tags')).body.tags).not.toContain('doomed');
  });

  it('is for the author only', async () => {
    const { article, path } = await (await api.signUp()).publish();
    const other = await api.signUp();
    expect((await other.put(path, { article: { title: 'Mine now' } })).status).toBe(403);
    expect((await other.delete(path)).status).toBe(403);
    expect((await anyone.get(path)).body).toEqual({ article });
  });
});

describe('listing', () => {
  it('filters by tag, author and favourite, newest first', async () => {
    const [one, two, tag] = [await api.signUp(), await api.signUp(), unique('tag')];
    const { path } = await one.publish({ title: 'A', tagList: [tag, 'other'] });
    await one.publish({ title: 'B' });
    await two.publish({ title: 'C', tagList: [tag] });
    await two.post(`${path}/favorite`);

    expect(await titles(anyone, `/articles?tag=${tag}`)).toEqual([['C', 'A'], 2]);
    expect(await titles(anyone, `/articles?author=${one.username}&tag=`)).toEqual([['B', 'A'], 2]);
    expect(await titles(anyone, `/articles?author=${two.username}&tag=${tag}`)).toEqual([['C'], 1]);
    expect(await titles(anyone, '/articles?author=nobody')).toEqual([[], 0]);
    const { body, ...summary } = (await two.get(path)).body.article;
    expect(summary).toMatchObject({ favorited: true, tagList: ['other', tag] });
    const favourites = await two.get(`/articles?favorited=${two.username}`);
    expect(favourites.body).toEqual({ articles: [summary], articlesCount: 1 });
  });

  it('feeds a user the articles of those they follow', async () => {
    const [reader, followed, other] = [await api.signUp(), await api.signUp(), await api.signUp()];
    expect(await titles(reader, '/articles/feed')).toEqual([[], 0]);
    await reader.post(`/profiles/${followed.username}/follow`);
    for (const title of ['A', 'B', 'C']) await followed.publish({ title });
    await Promise.all([other.publish(), reader.publish()]);
    expect(await titles(reader, '/articles/feed')).toEqual([['C', 'B', 'A'], 3]);
    expect(await titles(reader, '/articles/feed?limit=1&offset=1')).toEqual([['B'], 3]);
    expect((await reader.get('/articles/feed')).body.articles[0].author).toEqual(profileOf(followed, true));
  });

  it('pages by 20, and counts all', async () => {
    const author = await api.signUp();
    for (let number = 1; number <= 21; number++) await author.publish({ title: `${number}` });
    const page = (query: string) => titles(anyone, `/articles?author=${author.username}&${query}`);
    expect((await page(''))[0]).toHaveLength(20);
    expect(await page('offset=20')).toEqual([['1'], 21]);
    expect(await page('limit=2&offset=1')).toEqual([['20', '19'], 21]);
    expect((await page(`limit=${Number.MAX_SAFE_INTEGER}`))[0]).toHaveLength(21);
    expect(await page(`offset=${Number.MAX_SAFE_INTEGER}`)).toEqual([[], 21]);
  });

  it.each(['limit=0', 'limit=-1', 'limit=1.5', 'limit=all', 'limit=1&limit=2', 'offset=-1', 'offset=1e30'])(
    'refuses %s',
    async (query) => {
      const field = query.split('=')[0];
      expect(blamed(await anyone.get(`/articles?${query}`))).toEqual([field]);
      expect(blamed(await (await api.signUp()).get(`/articles/feed?${query}`))).toEqual([field]);
    },
  );

  it('refuses a filter that the database could not take', async () => {
    expect(blamed(await anyone.get('/articles?tag=%00&author=%00'))).toEqual(['author', 'tag']);
  });

  it('lists every tag once, sorted', async () => {
    const author = await api.signUp();
    await author.publish({ tagList: ['tram', 'bus'] });
    await author.publish({ tagList: ['tram', 'Ferry'] });
    const { status, body } = await anyone.get('/tags');
    expect([status, body.tags]).toEqual([200, expect.arrayContaining(['Ferry', 'bus', 'tram'])]);
    expect(body.tags).toEqual([...new Set(body.tags)].sort());
  });
});

it('makes as many queries for twelve rows as for one', async () => {
  const [reader, tag] = [await api.signUp(), unique('tag')];
  const thread = `${(await reader.publish()).path}/comments`;
  const addRow = async () => {
    const author = await api.signUp();
    await reader.post(`/profiles/${author.username}/follow`);
    await reader.post(`${(await author.publish({ tagList: [tag, unique('tag')] })).path}/favorite`);
    await author.post(thread, { comment: { body: 'Hear, hear' } });
  };
  const query = jest.spyOn(Queries.prototype, 'query');
  const counted = async (work: () => Promise<unknown>) => {
    query.mockClear();
    await work();
    return query.mock.calls.length;
  };
  const counts = async (rows: number) => ({
    search: await counted(async () => expect((await titles(reader, `/articles?tag=${tag}`))[0]).toHaveLength(rows)),
    feed: await counted(async () => expect((await titles(reader, '/articles/feed'))[0]).toHaveLength(rows)),
    comments: await counted(async () => expect((await reader.get(thread)).body.comments).toHaveLength(rows)),
    publish: await counted(() => reader.publish({ tagList: Array.from({ length: rows }, () => unique('tag')) })),
  });

  await addRow();
  expect(await counts(1)).toEqual({ search: 3, feed: 3, comments: 3, publish: 5 });
  for (let row = 2; row <= 12; row++) await addRow();
  expect(await counts(12)).toEqual({ search: 3, feed: 3, comments: 3, publish: 5 });
});
