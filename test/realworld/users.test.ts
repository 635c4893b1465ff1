import { sign } from 'jsonwebtoken';
import { Passwords } from '../../samples/realworld/src/auth/passwords';
import { SigningKey } from '../../samples/realworld/src/auth/signing-key';
import { sql } from '../../samples/realworld/src/database/sql';
import { blamed, PASSWORD, unique, useApi } from './support/api';

const api = useApi();
const { anyone } = api;

const newUser = () => ({ username: unique('name'), email: `${unique('Mail')}@example.com`, password: PASSWORD });
const register = (user: unknown) => anyone.post('/users', { user });
const login = (email: string, password = PASSWORD) => anyone.post('/users/login', { user: { email, password } });
const idOf = async (username: string) =>
  (await api.database.one<{ id: string }>(sql`select id from users where username = ${username}`)).id;

describe('registering', () => {
  it('gives the user and a token that works', async () => {
    const { username, email, password } = newUser();
    const { status, body } = await register({ username, email, password, bio: 'not a field here' });
    const user = { username, email, bio: '', image: '', token: expect.any(String) };
    expect([status, body]).toEqual([201, { user }]);
    const current = await api.as(`Token ${body.user.token}`).get('/user');
    expect([current.status, current.body]).toEqual([200, { user }]);
  });

  it('names every field that is missing', async () => {
    expect(blamed(await register({}))).toEqual(['email', 'password', 'username']);
    expect(blamed(await anyone.post('/users', {}))).toEqual(['user']);
    expect(blamed(await register([newUser()]))).toEqual(['user']);
  });

  it.each([
    ['username', ' '],
    ['username', 7],
    ['username', null],
    ['username', '..'],
    ['username', 'a/b'],
    ['username', 'a\0b'],
    ['username', 'a\ud800'],
    ['username', 'x'.repeat(65)],
    ['email', 'nobody'],
    ['email', 'a\ud800@example.com'],
    ['password', 'seven77'],
  ])('refuses the %s %j', async (field, value) => {
    expect(blamed(await register({ ...newUser(), [field]: value }))).toEqual([field]);
  });

  it('refuses a username that is taken, and an email that is in any case', async () => {
    const { username, email } = await api.signUp();
    const { body } = await register({ ...newUser(), username });
    const messages = ['username has already been taken'];
    expect(body).toEqual({ errors: { username: messages, body: messages } });
    expect(blamed(await register({ ...newUser(), email: email.toUpperCase() }))).toEqual(['email']);
  });

  it('lets one of many equal registrations through', async () => {
    const user = newUser();
    const answers = await Promise.all(Array.from({ length: 8 }, () => register(user)));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, ...Array(7).fill(422)]);
  });

  it('stores a salted hash, which a release with another cost still accepts', async () => {
    const names = [(await api.signUp()).username, (await api.signUp()).username];
    const [first, second] = await api.database.query<{ hash: string }>(
      sql`select password_hash as hash from users where username = any(${names})`,
    );
    expect(first.hash).not.toContain(PASSWORD);
    expect(first.hash).not.toBe(second.hash);
    expect(await new Passwords().matches(PASSWORD, first.hash)).toBe(true);
  });
});

describe('logging in', () => {
  it('takes the email in any case', async () => {
    const { username, email } = await api.signUp();
    const { status, body } = await login(email.toUpperCase());
    expect([status, body.user]).toEqual([200, { username, email, bio: '', image: '', token: expect.any(String) }]);
  });

  it('answers a wrong password and an unknown email alike', async () => {
    const wrong = await login((await api.signUp()).email, 'wrong horse');
    const unknown = await login('unknown@example.com');
    expect([wrong.status, unknown.status]).toEqual([401, 401]);
    expect(wrong.body).toEqual(unknown.body);
  });

  it('refuses blank and unstorable text', async () => {
    expect(blamed(await login('a\0@example.com', ''))).toEqual(['email', 'password']);
  });
});

describe('updating', () => {
  it('changes what is sent and keeps the rest', async () => {
    const user = await api.signUp();
    const changes = { username: unique('renamed'), bio: 'Drives the 28', image: 'https://example.com/a.png' };
    const { status, body } = await user.put('/user', { user: changes });
    expect([status, body.user]).toEqual([200, { ...changes, email: user.email, token: expect.any(String) }]);
    await user.put('/user', { user: { bio: null } });
    expect((await user.get('/user')).body.user).toMatchObject({ ...changes, bio: '' });
  });

  it('moves the login to the new email and password', async () => {
    const user = await api.signUp();
    const { email } = newUser();
    await user.put('/user', { user: { email, password: 'another horse' } });
    const answers = [await login(email, 'another horse'), await login(email), await login(user.email, 'another horse')];
    expect(answers.map(({ status }) => status)).toEqual([200, 401, 401]);
  });

  it('refuses no change, a bad one, and what another user has', async () => {
    const [user, other] = [await api.signUp(), await api.signUp()];
    const update = async (changes: object) => blamed(await user.put('/user', { user: changes }));
    expect(await update({})).toEqual(['user']);
    expect(await update({ username: null, password: '', bio: '\0' })).toEqual(['bio', 'password', 'username']);
    expect(await update({ email: other.email })).toEqual(['email']);
    expect(await update({ username: other.username })).toEqual(['username']);
  });
});

describe('tokens', () => {
  const statusWith = async (token: string) => (await api.as(`Token ${token}`).get('/user')).status;

  it('count only if they are ours, current and about a user', async () => {
    const subject = await idOf((await api.signUp()).username);
    const key = api.app.resolve(SigningKey);
    expect(await statusWith(sign({}, key, { subject }))).toBe(200);
    expect(await statusWith(sign({}, 'another key', { subject }))).toBe(401);
    expect(await statusWith(sign({}, null, { subject, algorithm: 'none' }))).toBe(401);
    expect(await statusWith(sign({}, key, { subject, expiresIn: -1 }))).toBe(401);
    expect(await statusWith(sign({}, key, { subject: '1' }))).toBe(401);
  });

  it('end with their user, even if the name is taken again', async () => {
    const user = await api.signUp();
    await api.database.query(sql`delete from users where username = ${user.username}`);
    await api.signUp(user.username);
    expect((await user.get('/user')).status).toBe(401);
  });
});

describe('access', () => {
  it.each([
    'GET /user',
    'PUT /user',
    'POST /profiles/any/follow',
    'DELETE /profiles/any/follow',
    'GET /articles/feed',
    'POST /articles',
    'PUT /articles/any',
    'DELETE /articles/any',
    'POST /articles/any/comments',
    'DELETE /articles/any/comments/1',
    'POST /articles/any/favorite',
    'DELETE /articles/any/favorite',
  ])('%s needs a token', async (operation) => {
    const [method, path] = operation.split(' ');
    const { status, body, headers } = await anyone.send(method, path);
    expect([status, body]).toEqual([401, { errors: { body: [expect.any(String)] } }]);
    expect(headers.get('www-authenticate')).toBe('Token');
  });

  it.each(['/profiles/any', '/articles', '/articles/any', '/articles/any/comments'])(
    'GET %s refuses a bad token, though it needs none',
    async (path) => expect((await api.as('Token stale').get(path)).status).toBe(401),
  );

  it('lets the holder of a bad token log in, register and list tags', async () => {
    const client = api.as('Token stale');
    const user = newUser();
    expect((await client.post('/users', { user })).status).toBe(201);
    expect((await client.post('/users/login', { user })).status).toBe(200);
    expect((await client.get('/tags')).status).toBe(200);
  });

  it('is described in the docs as the guard enforces it', async () => {
    const { paths }: any = await (await fetch(`${api.url}/openapi.json`)).json();
    const schemesOf = (path: string) => (paths[path].get.security ?? []).map((way: object) => Object.keys(way).length);
    expect(Object.values<object>(paths).flatMap(Object.keys)).toHaveLength(19);
    expect([schemesOf('/api/user'), schemesOf('/api/articles'), schemesOf('/api/tags')]).toEqual([[1], [1, 0], []]);
    expect((await fetch(`${api.url}/docs`)).status).toBe(200);
  });

  it('keeps an unknown path a 404, and the probes and preflights open', async () => {
    expect(await anyone.get('/nothing')).toMatchObject({
      status: 404,
      body: { errors: { body: [expect.any(String)] } },
    });
    expect((await fetch(`${api.url}/livez`)).status).toBe(200);
    expect((await fetch(`${api.url}/readyz`)).status).toBe(200);
    const { status, headers } = await anyone.send('OPTIONS', '/user');
    expect([status, headers.get('access-control-allow-origin')]).toEqual([204, '*']);
  });
});
