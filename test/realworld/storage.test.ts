import { sign, verify } from 'jsonwebtoken';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Config } from '../../samples/realworld/src/config';
import type { Database } from '../../samples/realworld/src/database/database';
import { EmbeddedDatabase } from '../../samples/realworld/src/database/embedded-database';
import { migrate } from '../../samples/realworld/src/database/migrate';
import { MIGRATIONS } from '../../samples/realworld/src/database/migrations';
import { openDatabase } from '../../samples/realworld/src/database/open-database';
import { ServerDatabase } from '../../samples/realworld/src/database/server-database';
import { sql } from '../../samples/realworld/src/database/sql';
import { Api, PASSWORD } from './support/api';
import { emptyStorage, type Storage } from './support/storage';

const fixture = (name: string) => readFileSync(join(__dirname, 'fixtures', name), 'utf8');

let storage: Storage;
let api: Api;

beforeEach(async () => {
  api = new Api();
  storage = await emptyStorage();
}, 120_000);

afterEach(async () => {
  await api.app?.close();
  await storage.remove();
});

/** The database as it is, with no migration run. */
async function withRawDatabase(work: (database: Database) => Promise<void>) {
  const { DATABASE_URL, DATA_DIR } = storage.env;
  const database = DATABASE_URL ? ServerDatabase.open(DATABASE_URL) : await EmbeddedDatabase.open(DATA_DIR);
  await work(database).finally(() => database.onStop());
}

it('keeps data and tokens over a restart', async () => {
  await api.start(storage.env);
  const user = await api.signUp();
  const { path } = await user.publish({ tagList: ['kept'] });
  await user.post(`${path}/comments`, { comment: { body: 'Still here' } });
  await user.post(`${path}/favorite`);
  const read = async () => [(await user.get(path)).body.article, (await user.get(`${path}/comments`)).body.comments];
  const before = await read();
  expect(before).toMatchObject([{ favorited: true }, [{ body: 'Still here' }]]);

  await api.app.close();
  await api.start(storage.env);
  expect(await read()).toEqual(before);
});

it('takes its secret and its rate limit from the environment', async () => {
  await api.start({ ...storage.env, JWT_SECRET: 'given from outside', RATE_LIMIT: '2' });
  const user = await api.signUp();
  expect(verify((await user.get('/user')).body.user.token, 'given from outside')).toHaveProperty('exp');
  expect(await api.database.query(sql`select * from secrets`)).toEqual([]);

  const { status, body, headers } = await user.get('/user');
  expect([status, body]).toEqual([429, { errors: { body: [expect.any(String)] } }]);
  expect(headers.has('retry-after')).toBe(true);
  expect((await fetch(`${api.url}/readyz`)).status).toBe(200);
  expect(() => new Config({ RATE_LIMIT: 'many' })).toThrow('RATE_LIMIT must be a whole number');
});

// The fixture stands for databases that exist: a later release adds another, and never changes this one.
it('opens a database of version 1 and finds all of it', async () => {
  await withRawDatabase((database) => database.exec(fixture('version-1.sql')));
  await api.start(storage.env);
  const { secret, readerId, answers } = JSON.parse(fixture('version-1.json'));
  const reader = api.as(`Token ${sign({ sub: readerId }, secret)}`);
  for (const [path, answer] of Object.entries<object>(answers)) {
    expect((await reader.get(path)).body).toMatchObject(answer);
  }
  const login = await api.anyone.post('/users/login', { user: { email: 'reader@example.com', password: PASSWORD } });
  expect(login.status).toBe(200);
  const { path } = await reader.publish();
  expect((await reader.post(`${path}/comments`, { comment: { body: 'New' } })).body.comment.id).toBe(3);
});

it('runs each migration once, all or none, and refuses a database that is newer', async () => {
  const next = [...MIGRATIONS, 'create table later (note text)'];
  await withRawDatabase(async (database) => {
    const versions = async () => (await database.query(sql`select version from migrations`)).length;
    await Promise.all([1, 2, 3].map(() => migrate(database, MIGRATIONS)));
    expect(await versions()).toBe(MIGRATIONS.length);
    await expect(migrate(database, [...next, 'select from nowhere'])).rejects.toThrow('nowhere');
    expect(await versions()).toBe(MIGRATIONS.length);
    await migrate(database, next);
    expect(await versions()).toBe(next.length);
  });
  await expect(openDatabase(new Config(storage.env))).rejects.toThrow(`is at version ${next.length}`);
});
