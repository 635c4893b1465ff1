import { setTimeout as sleep } from 'node:timers/promises';
import { migrate } from '../../samples/realworld/src/database/migrate';
import { ServerDatabase } from '../../samples/realworld/src/database/server-database';
import { sql } from '../../samples/realworld/src/database/sql';
import { Api } from './support/api';
import { silentProxy } from './support/silent-proxy';
import { emptyStorage } from './support/storage';

type Proxy = Awaited<ReturnType<typeof silentProxy>>;

const SILENT = 'The database connection has gone silent.';
const POOL_SIZE = 10;
const times = <Result>(count: number, work: () => Promise<Result>) => Promise.all(Array.from({ length: count }, work));

async function withProxy(work: (proxy: Proxy) => Promise<void>) {
  const storage = await emptyStorage();
  const proxy = await silentProxy(storage.env.DATABASE_URL);
  await work(proxy).finally(() => (proxy.close(), storage.remove()));
}

const withDatabase = (work: (database: ServerDatabase, proxy: Proxy) => Promise<void>) => () =>
  withProxy(async (proxy) => {
    const database = ServerDatabase.open(proxy.url);
    await work(database, proxy).finally(() => database.onStop());
  });

const withApi = (work: (status: () => Promise<number>, proxy: Proxy) => Promise<void>) => () =>
  withProxy(async (proxy) => {
    const api = new Api();
    await api.start({ DATABASE_URL: proxy.url });
    await times(POOL_SIZE, () => api.database.query(sql`select pg_sleep(0.5)`));
    await work(async () => (await api.anyone.get('/tags')).status, proxy).finally(() => api.app.close());
  });

jest.setTimeout(90_000);

// The embedded database has no connections. `npm run test:cluster` runs these on a server.
(process.env.DATABASE_URL ? describe : describe.skip)("when PostgreSQL's connections go silent", () => {
  it.concurrent(
    'fails one request, and replaces all the idle connections',
    withApi(async (status, proxy) => {
      proxy.silence();
      expect(await status()).toBe(500);
      expect(await times(POOL_SIZE, status)).toEqual(Array(POOL_SIZE).fill(200));
    }),
  );

  it.concurrent(
    'recovers from a time in which connecting hangs too',
    withApi(async (status, proxy) => {
      proxy.goDown();
      expect(await times(2 * POOL_SIZE, status)).toEqual(Array(2 * POOL_SIZE).fill(500));
      expect(await status()).toBe(500);
      proxy.comeBack();
      expect(await times(POOL_SIZE, status)).toEqual(Array(POOL_SIZE).fill(200));
    }),
  );

  it.concurrent(
    'gives up a statement whose answer is lost',
    withDatabase(async (database, proxy) => {
      await database.exec('select');
      const slow = database.exec('select pg_sleep(1)');
      await sleep(200);
      proxy.silence();
      await expect(slow).rejects.toThrow(SILENT);
      expect(await database.one(sql`select 1 as one`)).toEqual({ one: 1 });
    }),
  );

  it.concurrent(
    'rolls a transaction back, and frees its locks',
    withDatabase(async (database, proxy) => {
      await database.exec('create table counter as select 0 as count');
      const lost = database.transaction(async (tx) => {
        await tx.exec('update counter set count = 100');
        proxy.silence();
      });
      await expect(lost).rejects.toThrow(SILENT);
      expect(await database.one(sql`update counter set count = count + 1 returning count`)).toEqual({ count: 1 });
    }),
  );

  it.concurrent(
    'lets a migration, and the wait for its lock, outlast every limit',
    withDatabase(async (database) => {
      // The server shows only the first kilobyte of a statement.
      const slow = `select pg_sleep(17); create table made (); -- ${'é'.repeat(1000)}`;
      await times(2, () => migrate(database, [slow]));
      expect(await database.query(sql`select version from migrations`)).toEqual([{ version: 1 }]);
    }),
  );
});
