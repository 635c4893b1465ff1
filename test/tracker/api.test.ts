import { sql } from 'drizzle-orm';
import { sign } from 'jsonwebtoken';
import { randomUUID } from 'node:crypto';
import supertest from 'supertest';
import { route, type Context } from 'tramline';
import { config } from 'tramline/config';
import definition from '../../samples/tracker/src/app';
import { Database } from '../../samples/tracker/src/database/database';
import { Transaction } from '../../samples/tracker/src/database/transaction';
import { Digest } from '../../samples/tracker/src/digest/digest';
import { JobRuns } from '../../samples/tracker/src/digest/job-runs';
import { Env } from '../../samples/tracker/src/env';
import { Tasks } from '../../samples/tracker/src/tasks/tasks';
import { boot, bootProblems, until } from '../support/serve';
import { useTracker } from './tracker';

const cycle: Record<string, unknown> = {};
cycle.self = cycle;

/** Ways for a request to fail after it has written. */
const FAILURES: Record<string, (ctx: Context) => unknown> = {
  throw: () => Promise.reject(new Error('Failed.')),
  bigint: () => ({ total: 1n }),
  cycle: () => cycle,
  promise: () => ({ later: Promise.resolve(1) }),
  function: () => () => {},
  error: () => new Error('Returned.'),
  toJSON: () => ({ toJSON: () => JSON.parse('{') }),
  'caught-statement': (ctx) =>
    ctx
      .resolve(Database)
      .orm.execute(sql`select 1 / 0`)
      .catch(() => 'ignored'),
};

async function writeThenFail(ctx: Context) {
  await ctx.resolve(Tasks).add(ctx.params.projectId, { title: 'Lost' });
  return FAILURES[ctx.params.how](ctx);
}

const failing = route('POST', '/fail/:projectId/:how', writeThenFail, { interceptors: [Transaction] });
const tracker = useTracker({ controllers: [definition.controllers!, failing] });

describe('accounts', () => {
  test('a user signs up and in, and the hash is never sent', async () => {
    const http = supertest.agent(tracker.url);
    const credentials = { email: 'Ada@example.com', password: 'correct horse' };
    const session = { user: { id: expect.any(String), email: 'ada@example.com' }, token: expect.any(String) };
    expect((await http.post('/api/users').send(credentials).expect(201)).body).toEqual(session);
    await http.post('/api/users').send(credentials).expect(409);
    await http
      .post('/api/sessions')
      .send({ ...credentials, password: 'wrong horse' })
      .expect(401);
    await http
      .post('/api/sessions')
      .send({ ...credentials, email: 'nobody@example.com' })
      .expect(401);
    await http.get('/api/projects').expect(401);
    const { body, headers } = await http.post('/api/sessions').send(credentials).expect(200);
    expect(body).toEqual(session);
    expect(headers['set-cookie'][0]).toMatch(/HttpOnly; SameSite=Strict/);
    await http.get('/api/projects').expect(200, []);
  });

  test("a token that is not the app's own is refused", async () => {
    for (const token of ['nonsense', sign({ sub: randomUUID() }, 'another key')]) {
      await supertest(tracker.url).get('/api/projects').auth(token, { type: 'bearer' }).expect(401);
    }
  });
});

describe('roles', () => {
  test('each role may do its part, and an outsider finds nothing', async () => {
    const { path, organisation, owner, join } = await tracker.newProject();
    const statusesOf = async ({ http }: typeof owner) => [
      (await http.get(`${path}/tasks`)).status,
      (await http.post(`${path}/tasks`).send({ title: 'Paint' })).status,
      (await http.post(`${organisation}/projects`).send({ name: 'Yard' })).status,
      (await http.post(`${organisation}/members`).send({ email: owner.email, role: 'viewer' })).status,
    ];
    expect(await statusesOf(owner)).toEqual([200, 201, 201, 409]);
    expect(await statusesOf(await join('member'))).toEqual([200, 201, 403, 403]);
    expect(await statusesOf(await join('viewer'))).toEqual([200, 403, 403, 403]);
    const outsider = (await tracker.newProject()).owner;
    expect(await statusesOf(outsider)).toEqual([404, 404, 404, 404]);
    await outsider.http.get(`${path}/events`).expect(404);
    await expect(tracker.listen(path, outsider.headers)).rejects.toThrow('404');
    await expect(tracker.listen(path, {})).rejects.toThrow('401');
  });

  test("a task cannot be reached through another organisation's project", async () => {
    const [mine, theirs] = [await tracker.newProject(), await tracker.newProject()];
    const { body } = await theirs.owner.http.post(`${theirs.path}/tasks`).send({ title: 'Theirs' });
    await mine.owner.http.patch(`${mine.path}/tasks/${body.id}`).send({ title: 'Mine' }).expect(404);
    await mine.owner.http.delete(`${mine.path}/tasks/${body.id}`).expect(404);
    await mine.owner.http.post(`${mine.path}/tasks`).send({ title: 'Mine', projectId: theirs.id }).expect(201);
    await theirs.owner.http.get(`${theirs.path}/tasks`).expect([body]);
  });
});

describe('tasks', () => {
  test('each change reaches a socket and an event stream', async () => {
    const { id, path, owner, join } = await tracker.newProject();
    const { headers } = await join('viewer');
    const frames = await tracker.listen(`/api/projects/${id.toUpperCase()}`, headers);
    const stream = (await fetch(`${tracker.url}${path}/events`, { headers })).body!.pipeThrough(
      new TextDecoderStream(),
    );

    const added = (await owner.http.post(`${path}/tasks`).send({ title: 'Paint' }).expect(201)).body;
    const changed = (await owner.http.patch(`${path}/tasks/${added.id}`).send({ status: 'done' }).expect(200)).body;
    await owner.http.delete(`${path}/tasks/${added.id}`).expect(204);
    expect(changed).toMatchObject({ title: 'Paint', status: 'done' });
    await until(() => frames.length === 3);
    expect(frames).toEqual([
      { event: 'added', data: added },
      { event: 'changed', data: changed },
      { event: 'removed', data: changed },
    ]);
    let text = '';
    for await (const chunk of stream) if ((text += chunk).includes('event: removed')) break;
    const events = [...text.matchAll(/event: (.*)\ndata: (.*)/g)].map(([, event, data]) => ({
      event,
      data: JSON.parse(data),
    }));
    expect(events).toEqual(frames);
  });

  test('bad input is refused before it reaches the database', async () => {
    const { path, organisation, owner } = await tracker.newProject();
    const bodies = [
      {},
      { title: ' ' },
      { title: 'a\0b' },
      { title: 'x'.repeat(201) },
      { title: 'a', status: 'late' },
      { title: null },
    ];
    for (const body of bodies) await owner.http.post(`${path}/tasks`).send(body).expect(400);
    await owner.http.patch(`${path}/tasks/${randomUUID()}`).send({ title: '' }).expect(400);
    await owner.http.patch(`${path}/tasks/${randomUUID()}`).send({}).expect(404);
    await owner.http.delete(`${path}/tasks/7`).expect(400);
    await owner.http.get('/api/projects/7/tasks').expect(404);
    await owner.http.post(`${organisation}/members`).send({ email: owner.email, role: 'king' }).expect(400);
    const { status } = await owner.http
      .post('/api/users')
      .send({ email: '"a\0"@example.com', password: 'long enough' });
    expect(status).toBe(400);
  });

  test.each(Object.keys(FAILURES))(
    'a request that fails by %s is rolled back, and nothing is published',
    async (how) => {
      const { id, path, owner } = await tracker.newProject();
      const frames = await tracker.listen(path, owner.headers);
      await owner.http.post(`/fail/${id}/${how}`).expect(500);
      const { body } = await owner.http.post(`${path}/tasks`).send({ title: 'Kept' });
      await owner.http.get(`${path}/tasks`).expect([body]);
      await until(() => frames.length > 0);
      expect(frames).toEqual([{ event: 'added', data: body }]);
    },
  );
});

describe('the digest', () => {
  test("counts each member's open tasks", async () => {
    const { path, owner, join } = await tracker.newProject();
    const viewer = await join('viewer');
    for (const status of ['todo', 'doing', 'done']) await owner.http.post(`${path}/tasks`).send({ title: 'A', status });
    await tracker.app.resolve(Digest).send();
    const mails = tracker.logs.filter(({ to }) => to === owner.email || to === viewer.email);
    expect(mails.map(({ text }) => text)).toEqual(['Depot: 2 open\n', 'Depot: 2 open\n']);
  });

  test('gives a tick to one of those who claim it', async () => {
    const claim = (time: number) => tracker.app.resolve(JobRuns).claim('Digest.send', new Date(time));
    expect(await Promise.all([claim(1000), claim(1000), claim(2000)])).toEqual([true, false, true]);
  });
});

test('a real database needs a secret, and empty variables count as not set', async () => {
  const withEnv = (env: Record<string, string>) => ({
    types: definition.types,
    plugins: [config(Env, { env, files: [] })],
  });
  expect(await bootProblems(withEnv({ DATABASE_URL: 'postgres://localhost/tracker' }))).toMatchObject([
    { code: 'MISSING_VARIABLE', where: 'Env.JWT_SECRET' },
  ]);
  const { app } = await boot(withEnv({ PORT: '', HOST: '', DATABASE_URL: '', REDIS_URL: '', JWT_SECRET: '' }));
  expect(app.resolve(Env)).toEqual({ PORT: 3000, HOST: '127.0.0.1', JWT_SECRET: '' });
});
