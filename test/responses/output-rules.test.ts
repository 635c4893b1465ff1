import { Exclude, Expose, Transform, Type, instanceToPlain } from 'class-transformer';
import { Readable } from 'node:stream';
import { isReply, redirect, sse, type Context } from 'tramline';
import { answering } from './answering';

class User {
  name = 'Ada';
  @Exclude() password = 'secret';
  @Transform(({ value }) => value + 1) visits = 1;
}
const SHOWN = { name: 'Ada', visits: 2 };

class Admin extends User {
  @Expose({ name: 'access_level' }) level = 3;
  @Expose({ groups: ['owner'] }) email = 'ada@example.com';
  @Exclude({ toClassOnly: true }) id = 7;
  @Transform(() => 'read', { toClassOnly: true }) note = 'written';
  @Transform(({ value }) => `${value}b`) @Transform(({ value, obj }) => `${value}${obj.id}`) order = '';
  @Type(() => User) plainFriends = [{ name: 'Bo', password: 'secret' }];
  tags = new Set(['a']);
  byName = new Map([['ada', 1]]);
  since = new Date(0);

  @Expose() get initial() {
    return this.name[0];
  }

  @Expose({ name: 'greeting' }) greet() {
    return `Hello, ${this.name}`;
  }
}

@Exclude()
class Summary {
  @Expose() title = 'T';
  draft = 'secret';
}

class Page {
  constructor(readonly items: unknown[]) {}
}

const passOn = (_ctx: Context, next: () => Promise<unknown>) => next();

/** What the client gets, which interceptors that do nothing must not change. */
async function sent(result: unknown) {
  const direct = await (await answering(() => result)).http.get('/').expect(200);
  const { http } = await answering(() => result, { interceptors: [passOn, (ctx, next) => passOn(ctx, next)] });
  await http.get('/').expect('Content-Type', /json/).expect(200, direct.text);
  return direct.body;
}

test.each([new User(), new Admin(), new Summary()])('%p is sent as class-transformer would have it', async (result) => {
  expect(await sent(result)).toEqual(JSON.parse(JSON.stringify(instanceToPlain(result))));
});

test('rules hold at any depth, and the result is not changed', async () => {
  const user = Object.freeze(new User());
  const bare = Object.freeze(Object.assign(Object.create(null), { user }));
  const result = Object.freeze({
    list: Object.freeze([[user], bare]),
    page: new Page([user]),
    json: { toJSON: () => ({ user }) },
  });
  expect(await sent(result)).toEqual({
    list: [[SHOWN], { user: SHOWN }],
    page: { items: [SHOWN] },
    json: { user: SHOWN },
  });
});

test("rules hold inside an instance's Map", async () => {
  const user = Object.assign(new User(), { friends: new Map([['ada', new User()]]) });
  expect(await sent(user)).toEqual({ ...SHOWN, friends: { ada: SHOWN } });
});

test('data that has a key named constructor is only data', async () => {
  expect(await sent([{ constructor: 'x' }, Object.assign(new User(), { constructor: 1 })])).toEqual([
    { constructor: 'x' },
    { ...SHOWN, constructor: 1 },
  ]);
});

test("a class's toJSON neither escapes its rules nor has them applied twice", async () => {
  class Spreading extends User {
    toJSON = () => ({ ...this, extra: true });
  }
  class Delegating extends User {
    toJSON() {
      return instanceToPlain(this);
    }
  }
  expect(await sent([new Spreading(), new Delegating()])).toEqual([{ ...SHOWN, extra: true }, SHOWN]);
});

test('a value that serialises to text stays JSON', async () => {
  expect(await sent(new URL('https://example.com/'))).toBe('https://example.com/');
});

test('a cycle is a 500, unless a rule breaks it', async () => {
  const user = new User();
  expect(await sent(Object.assign(user, { password: user }))).toEqual(SHOWN);
  const { http, errors } = await answering(() => Object.assign(user, { self: user }));
  await http.get('/').expect(500);
  expect(errors()).toEqual([expect.stringContaining('contains itself')]);
});

test('the data of an event follows the rules', async () => {
  const { url } = await answering(() => sse(Readable.from([{ data: new User() }])));
  expect(await (await fetch(url)).text()).toBe(`data: ${JSON.stringify(SHOWN)}\n\n`);
});

describe('an interceptor that changes every response', () => {
  const stamp = async (_ctx: Context, next: () => Promise<unknown>) => {
    const result = await next();
    return isReply(result) ? result : { ...(result as object), by: new User() };
  };

  test('leaks nothing by spreading', async () => {
    const { http } = await answering(() => new User(), { interceptors: [stamp] });
    await http.get('/').expect({ ...SHOWN, by: SHOWN });
  });

  test.each([
    ['a redirect', () => redirect('/there'), 302, expect.any(String)],
    ['bytes', () => Buffer.from('abc'), 200, 'abc'],
    ['a Node stream', () => Readable.from(['abc']), 200, 'abc'],
    ['a web stream', () => new Response('abc').body, 200, 'abc'],
    ['events', () => sse(Readable.from(['abc'])), 200, 'data: abc\n\n'],
  ])('leaves %s alone', async (_, handler, status, text) => {
    const { url } = await answering(handler, { interceptors: [stamp] });
    const response = await fetch(url, { redirect: 'manual' });
    expect([response.status, await response.text()]).toEqual([status, text]);
  });

  test('gets Dates, and data that no rule touches, as they are', async () => {
    const [at, plain] = [new Date(), new Page([1])];
    let seen: any;
    const look = async (_ctx: Context, next: () => Promise<unknown>) => (seen = await next());
    const { http } = await answering(() => ({ at, plain, user: new User() }), { interceptors: [look] });
    await http.get('/').expect(200);
    expect(seen.at).toBe(at);
    expect(seen.plain).toBe(plain);
  });
});
