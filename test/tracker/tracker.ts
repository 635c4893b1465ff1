import { once } from 'node:events';
import supertest from 'supertest';
import { createApp, type App, type AppOptions } from 'tramline';
import { WebSocket } from 'ws';
import tracker from '../../samples/tracker/src/app';
import { Tokens } from '../../samples/tracker/src/auth/tokens';
import { Database } from '../../samples/tracker/src/database/database';
import { users } from '../../samples/tracker/src/database/schema';
import { Env } from '../../samples/tracker/src/env';
import { until, type LogLine } from '../support/serve';

/** The sample on PGlite, for a whole file, since the database takes a while to start. */
export function useTracker(options: AppOptions = {}) {
  const running = { app: undefined! as App, url: '', logs: [] as LogLine[] };
  const sockets: WebSocket[] = [];
  let userCount = 0;

  beforeAll(async () => {
    const at = (level: string) => (fields: object, message: string) => running.logs.push({ level, message, ...fields });
    running.app = await createApp({
      ...tracker,
      overrides: [{ provide: Env, useValue: new Env() }],
      logger: { info: at('info'), warn: at('warn'), error: at('error') },
      shutdown: { drainMs: 500 },
      ...options,
    });
    running.url = await running.app.listen(0);
  }, 120_000);
  afterEach(() => sockets.splice(0).forEach((socket) => socket.terminate()));
  afterAll(() => running.app.close());

  /** A signed-in user, made without the slow hash of a password. */
  async function newUser() {
    const email = `user${++userCount}@example.com`;
    const [{ id }] = await running.app
      .resolve(Database)
      .orm.insert(users)
      .values({ email, passwordHash: '' })
      .returning();
    const headers = { authorization: `Bearer ${running.app.resolve(Tokens).issue(id)}` };
    return { email, headers, http: supertest.agent(running.url).set(headers) };
  }

  async function newProject() {
    const owner = await newUser();
    const { body } = await owner.http.post('/api/organisations').send({ name: 'Trams' }).expect(201);
    const organisation = `/api/organisations/${body.id}`;
    const { id } = (await owner.http.post(`${organisation}/projects`).send({ name: 'Depot' }).expect(201)).body;
    const join = async (role: string) => {
      const user = await newUser();
      await owner.http.post(`${organisation}/members`).send({ email: user.email, role }).expect(204);
      return user;
    };
    return { id: id as string, owner, organisation, path: `/api/projects/${id}`, join };
  }

  /** Resolves to a list that fills with the socket's frames after `ready`. It rejects if the upgrade is refused. */
  async function listen(path: string, headers: Record<string, string>) {
    const frames: { event: string; data: any }[] = [];
    const socket = new WebSocket(`${running.url.replace('http', 'ws')}${path}/live`, { headers });
    socket.on('message', (text) => frames.push(JSON.parse(String(text))));
    await once(socket, 'open');
    sockets.push(socket);
    await until(() => frames.length > 0);
    expect(frames.shift()!.event).toBe('ready');
    return frames;
  }

  return Object.assign(running, { newUser, newProject, listen });
}
