// Runs the code of docs/databases.md as it stands there, and the claim of docs/schedule.md, on real servers.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { createClient } from 'redis';
import { Controller, Injectable, Post, RequestContext, route, Timeout, type Context } from 'tramline';
import { config } from 'tramline/config';
import { filesOfPage } from '../support/manual';
import { checkout, writeFiles } from '../support/outside';
import { boot, gate, serve, until } from '../support/serve';

const { Sandbox } = require('../../samples/realworld/cluster/sandbox');
const { startPostgres } = require('../../samples/realworld/cluster/postgres');
const { startRedis } = require('../../samples/realworld/cluster/redis');

mkdirSync(join(checkout, '.scratch'), { recursive: true });
const folder = mkdtempSync(join(checkout, '.scratch/databases-'));
writeFiles(folder, { ...filesOfPage('databases.md'), ...filesOfPage('schedule.md') });
const recipe = (name: string) => require(join(folder, `${name}.ts`));

const sandbox = new Sandbox();
const env: Record<string, string> = {};
const plugins = [config(recipe('env').Env, { env, files: [] })];
let admin: Client;

beforeAll(async () => {
  [env.DATABASE_URL, { url: env.REDIS_URL }] = await Promise.all([startPostgres(sandbox), startRedis(sandbox)]);
  admin = new Client(env.DATABASE_URL);
  await admin.connect();
  await admin.query(
    'create table notes (id serial primary key, text text); create table books (id serial, title text)',
  );
});
afterAll(async () => {
  await admin?.end();
  await sandbox.close();
  rmSync(folder, { recursive: true });
});

const OTHERS = "from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()";
const allClosed = () => until(async () => (await admin.query(`select ${OTHERS}`)).rowCount === 0);

test('Drizzle gives rows, outlives a broken connection, and closes with the app', async () => {
  await admin.query("truncate notes; insert into notes values (100, 'Oil the doors')");
  const { app, http, logs } = await serve({ plugins, controllers: [recipe('drizzle').Notes] });
  await http.get('/notes').expect([{ id: 100, text: 'Oil the doors' }]);
  await admin.query(`select pg_terminate_backend(pid) ${OTHERS}`);
  await until(() => logs.length > 0);
  await http.get('/notes').expect(200);
  await app.close();
  await allClosed();
});

test('TypeORM gives entities through an injected repository, and closes with the app', async () => {
  const { Books, providers } = recipe('typeorm');
  await admin.query("insert into books values (1, 'Timetables')");
  const { app, http, logs } = await serve({ plugins, providers, controllers: [Books] });
  await http.get('/books').expect([{ id: 1, title: 'Timetables' }]);
  await app.close();
  await allClosed();
  expect(logs).toEqual([]);
});

test('a transaction keeps a write only if the client is told of a success', async () => {
  const [{ Transaction }, { notes }] = [recipe('transaction'), recipe('drizzle')];
  const results = { kept: () => 'ok', thrown: () => JSON.parse('{'), bigint: () => ({ total: 1n }) };
  const write = (ctx: Context, text: string) => ctx.resolve<any>(Transaction).orm.insert(notes).values({ text });
  const slow = gate();
  @Controller()
  class Slow {
    constructor(private readonly requests: RequestContext) {}
    @Post('/slow') @Timeout(20) async write() {
      await write(this.requests.current()!, 'late');
      await slow.opened;
    }
  }
  const { app, http } = await serve({
    plugins,
    interceptors: [Transaction],
    controllers: [
      Slow,
      route('POST', '/:how', async (ctx) => (await write(ctx, ctx.params.how), results[ctx.params.how]())),
    ],
    shutdown: { drainMs: 20_000 },
  });
  await admin.query('truncate notes');
  await Promise.all([
    http.post('/thrown').expect(500),
    http.post('/kept').expect(200),
    http.post('/bigint').expect(500),
  ]);
  await http.post('/slow').expect(503);
  slow.open();
  await app.close();
  expect((await admin.query('select text from notes')).rows).toEqual([{ text: 'kept' }]);
});

test('a queued job is tried again after a failure, and close() waits for it', async () => {
  const { Jobs, OnJob } = recipe('queue');
  const [events, slow] = [[] as unknown[], gate()];
  @Injectable()
  class Welcome {
    @OnJob('welcome') async send(data: unknown) {
      if (events.push(data) === 1) throw new Error('No mail server.');
      await slow.opened;
      events.push('sent');
    }
    onStop = () => events.push('stopped');
  }
  const { app, logs } = await boot({ plugins, providers: [Jobs, Welcome] });
  await app.resolve<any>(Jobs).add('welcome', { id: 7 });
  await until(() => events.length === 2);
  setTimeout(slow.open, 50);
  await app.close();
  expect(events).toEqual([{ id: 7 }, { id: 7 }, 'sent', 'stopped']);
  expect(logs).toMatchObject([{ level: 'error', job: 'welcome', err: { message: 'No mail server.' } }]);
  const redis = await createClient({ url: env.REDIS_URL }).connect();
  await until(async () => (await redis.clientList()).length === 1).finally(() => redis.close());
});

test('the claim on Redis gives each tick to one instance', async () => {
  const { RedisClaim } = recipe('claims');
  const redis = await createClient({ url: env.REDIS_URL }).connect();
  const claim = (job: string, time: number) => new RedisClaim(redis).claim(job, new Date(time));
  const verdicts = await Promise.all([claim('A.run', 1), claim('A.run', 1), claim('A.run', 2), claim('B.run', 1)]);
  await redis.close();
  expect(verdicts).toEqual([true, false, true, true]);
});
