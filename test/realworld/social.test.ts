import { Articles } from '../../samples/realworld/src/articles/articles';
import { blamed, profileOf, TIMESTAMP, useApi, type Answer } from './support/api';

const api = useApi();
const { anyone } = api;

const statuses = async (calls: Promise<Answer>[]) => new Set((await Promise.all(calls)).map(({ status }) => status));
const crowd = () => Promise.all(Array.from({ length: 8 }, () => api.signUp()));
const thrice = <Item>(items: Item[]) => [...items, ...items, ...items];

describe('profiles', () => {
  it('show nothing private, under a name in any script', async () => {
    const user = await api.signUp('Zoë 車掌');
    const { status, body } = await anyone.get(`/profiles/${encodeURIComponent(user.username)}`);
    expect([status, body]).toEqual([200, { profile: profileOf(user) }]);
  });

  it('are followed and unfollowed, for the follower alone', async () => {
    const [fan, star, other] = [await api.signUp(), await api.signUp(), await api.signUp()];
    const path = `/profiles/${star.username}`;
    expect(await fan.post(`${path}/follow`)).toMatchObject({ status: 200, body: { profile: profileOf(star, true) } });
    expect((await fan.get(path)).body.profile.following).toBe(true);
    expect((await other.get(path)).body.profile.following).toBe(false);
    expect((await star.get(`/profiles/${fan.username}`)).body.profile.following).toBe(false);
    expect(await fan.delete(`${path}/follow`)).toMatchObject({ status: 200, body: { profile: profileOf(star) } });
    expect((await fan.get(path)).body.profile.following).toBe(false);
  });

  it('cannot be followed by their owner', async () => {
    const user = await api.signUp();
    expect(blamed(await user.post(`/profiles/${user.username}/follow`))).toEqual(['username']);
  });

  it('take many follows at once, repeats among them', async () => {
    const [fans, path] = [await crowd(), `/profiles/${(await api.signUp()).username}`];
    const following = () => Promise.all(fans.map(async (fan) => (await fan.get(path)).body.profile.following));
    expect(await statuses(thrice(fans).map((fan) => fan.post(`${path}/follow`)))).toEqual(new Set([200]));
    expect(await following()).toEqual(fans.map(() => true));
    expect(await statuses(thrice(fans.slice(3)).map((fan) => fan.delete(`${path}/follow`)))).toEqual(new Set([200]));
    expect(await following()).toEqual(fans.map((_, index) => index < 3));
  });
});

describe('favourites', () => {
  it('are added and taken back, and counted for all to see', async () => {
    const fan = await api.signUp();
    const { article, path } = await (await api.signUp()).publish();
    const added = await fan.post(`${path}/favorite`);
    expect([added.status, added.body.article]).toEqual([200, { ...article, favorited: true, favoritesCount: 1 }]);
    expect((await anyone.get(path)).body.article).toEqual({ ...article, favoritesCount: 1 });
    const removed = await fan.delete(`${path}/favorite`);
    expect([removed.status, removed.body]).toEqual([200, { article }]);
  });

  it('count each user once when many arrive at once', async () => {
    const [fans, { path }] = [await crowd(), await (await api.signUp()).publish()];
    const count = async () => (await anyone.get(path)).body.article.favoritesCount;
    expect(await statuses(thrice(fans).map((fan) => fan.post(`${path}/favorite`)))).toEqual(new Set([200]));
    expect(await count()).toBe(8);
    expect(await statuses(thrice(fans.slice(3)).map((fan) => fan.delete(`${path}/favorite`)))).toEqual(new Set([200]));
    expect(await count()).toBe(3);
  });
});

describe('comments', () => {
  const comment = { body: 'Next stop, please' };

  it('are added, listed oldest first, and deleted', async () => {
    const [author, guest] = [await api.signUp(), await api.signUp()];
    const thread = `${(await author.publish()).path}/comments`;
    const first = await guest.post(thread, { comment });
    const second = await author.post(thread, { comment });
    expect([first.status, first.body.comment]).toEqual([
      200,
      { ...comment, id: expect.any(Number), createdAt: TIMESTAMP, updatedAt: TIMESTAMP, author: profileOf(guest) },
    ]);
    expect((await anyone.get(thread)).body).toEqual({ comments: [first.body.comment, second.body.comment] });
    await author.post(`/profiles/${guest.username}/follow`);
    expect((await author.get(thread)).body.comments[0].author).toEqual(profileOf(guest, true));

    expect(await guest.delete(`${thread}/${first.body.comment.id}`)).toMatchObject({ status: 204, body: '' });
    expect((await anyone.get(thread)).body).toEqual({ comments: [second.body.comment] });
  });

  it.each([undefined, '', 5, '\0'])('refuse the body %j', async (body) => {
    const user = await api.signUp();
    const answer = await user.post(`${(await user.publish()).path}/comments`, { comment: { body } });
    expect(answer).toMatchObject({ status: 422, body: { errors: { body: [expect.stringMatching(/^body /)] } } });
  });

  it('are deleted only by their author, and only through their article', async () => {
    const [author, guest] = [await api.signUp(), await api.signUp()];
    const [{ path }, elsewhere] = [await author.publish(), await guest.publish()];
    const { id } = (await guest.post(`${path}/comments`, { comment })).body.comment;
    expect((await author.delete(`${path}/comments/${id}`)).status).toBe(403);
    expect((await guest.delete(`${elsewhere.path}/comments/${id}`)).status).toBe(404);
    expect((await anyone.get(`${path}/comments`)).body.comments).toHaveLength(1);
  });

  it.each(['999', '2147483648', '9'.repeat(30), '-1', '1.5', 'first'])('have none with the id %s', async (id) => {
    const user = await api.signUp();
    expect((await user.delete(`${(await user.publish()).path}/comments/${id}`)).status).toBe(404);
  });
});

describe('what is not there', () => {
  it.each([
    'GET /profiles/none',
    'POST /profiles/none/follow',
    'DELETE /profiles/none/follow',
    'GET /articles/none',
    'PUT /articles/none',
    'DELETE /articles/none',
    'GET /articles/none/comments',
    'POST /articles/none/comments',
    'DELETE /articles/none/comments/1',
    'POST /articles/none/favorite',
    'DELETE /articles/none/favorite',
  ])('%s is a 404', async (operation) => {
    const [method, path] = operation.split(' ');
    const { status, body } = await (await api.signUp()).send(method, path);
    expect([status, body]).toEqual([404, { errors: { body: [expect.any(String)] } }]);
  });

  it.each(['/profiles/a%00', '/articles/a%00', '/articles/%ED%A0%80'])('%s is a 400', async (path) => {
    expect((await anyone.get(path)).status).toBe(400);
  });

  it.each([
    ['POST', '/favorite', undefined],
    ['POST', '/comments', { comment: { body: 'Too late' } }],
    ['PUT', '', { article: { tagList: ['late'] } }],
    ['PUT', '', { article: { body: 'Too late' } }],
  ])('%s %s is a 404 if the article goes while it is under way', async (method, ending, body) => {
    const user = await api.signUp();
    const { article, path } = await user.publish();
    const articles = api.app.resolve(Articles);
    const found = await articles.find(article.slug);
    await user.delete(path);
    const find = jest.spyOn(articles, 'find').mockResolvedValue(found);
    const { status } = await user.send(method, path + ending, body).finally(() => find.mockRestore());
    expect(status).toBe(404);
  });
});
