import { createApp, type App } from 'tramline';
import realworld from '../../../samples/realworld/src/app';
import { Passwords } from '../../../samples/realworld/src/auth/passwords';
import { Config } from '../../../samples/realworld/src/config';
import { Database } from '../../../samples/realworld/src/database/database';
import { emptyStorage, type Storage } from './storage';

export const PASSWORD = 'correct horse';

export interface Answer {
  status: number;
  body: any;
  headers: Headers;
}

class CheapPasswords extends Passwords {
  protected override readonly cost = { N: 16, r: 8, p: 1 };
}

let serial = 0;

/** A name that no other test has used. */
export const unique = (stem: string) => `${stem}${++serial}`;

/** Calls the API as one user, or as nobody. */
export class Client {
  constructor(
    protected readonly url: () => string,
    readonly authorization?: string,
  ) {}

  async send(method: string, path: string, body?: unknown): Promise<Answer> {
    const { authorization } = this;
    const response = await fetch(`${this.url()}/api${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...(authorization && { authorization }) },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, body: text && JSON.parse(text), headers: response.headers };
  }

  get = (path: string) => this.send('GET', path);
  post = (path: string, body?: unknown) => this.send('POST', path, body);
  put = (path: string, body?: unknown) => this.send('PUT', path, body);
  delete = (path: string) => this.send('DELETE', path);

  /** Gives the new article, and its `path`. */
  async publish(fields: object = {}) {
    const article = { title: unique('Title '), description: 'In short', body: 'At length', ...fields };
    const { status, body } = await this.post('/articles', { article });
    expect(status).toBe(201);
    return { article: body.article, path: `/articles/${encodeURIComponent(body.article.slug)}` };
  }
}

/** The sample on a loopback port. */
export class Api {
  app!: App;
  url!: string;
  readonly anyone = this.as(undefined);

  get database() {
    return this.app.resolve(Database);
  }

  async start(env: Record<string, string>) {
    const overrides = [
      { provide: Config, useValue: new Config(env) },
      { provide: Passwords, useClass: CheapPasswords },
    ];
    this.app = await createApp({ ...realworld, shutdown: {}, overrides });
    this.url = await this.app.listen(0);
  }

  as(authorization: string | undefined) {
    return new Client(() => this.url, authorization);
  }

  /** Registers a user, and gives a client that is signed in. */
  async signUp(username = unique('user')) {
    const email = `${unique('mail')}@example.com`;
    const { status, body } = await this.anyone.post('/users', { user: { username, email, password: PASSWORD } });
    expect(status).toBe(201);
    return Object.assign(this.as(`Token ${body.user.token}`), { username, email });
  }
}

/** One app on one empty database, for all the tests of a file. */
export function useApi() {
  const api = new Api();
  let storage: Storage;
  beforeAll(async () => {
    storage = await emptyStorage();
    await api.start(storage.env);
  }, 120_000);
  afterAll(async () => {
    await api.app?.close();
    await storage?.remove();
  });
  return api;
}

/** The fields that a 422 blames, besides the `body` that lists all its messages. */
export function blamed({ status, body }: Answer) {
  expect(status).toBe(422);
  const { body: all, ...fields } = body.errors;
  expect(all).toEqual(expect.arrayContaining([expect.any(String), ...Object.values(fields).flat()]));
  return Object.keys(fields).sort();
}

export const TIMESTAMP = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);

export const profileOf = ({ username }: { username: string }, following = false) => ({
  username,
  bio: '',
  image: '',
  following,
});
