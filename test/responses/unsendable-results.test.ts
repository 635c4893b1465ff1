import { StreamableFile } from '@nestjs/common';
import { EventEmitter, on } from 'node:events';
import { BehaviorSubject, firstValueFrom, map, of } from 'rxjs';
import { ConflictError, HttpError } from 'tramline';
import { answering } from './answering';

const user = { name: 'Ada', hash: 'secret' };
const names = () => new BehaviorSubject(user).pipe(map(({ name }) => ({ name })));
const envelope = async (_ctx, next) => ({ data: await next() });

class Ticks {
  next = async () => ({ value: 1 });
  [Symbol.asyncIterator]() {
    return this;
  }
}

test.each<[string, () => unknown, RegExp, object?]>([
  ['an Observable', () => of(user), /Observable.*firstValueFrom/],
  ['a mapped Subject', names, /Observable.*firstValueFrom/],
  ['a promise of one', async () => names(), /Observable/],
  ['a nested one', () => ({ list: [names()] }), /Observable/],
  ['one that an interceptor wraps', names, /Observable/, { interceptors: [envelope] }],
  ['an async iterator', () => on(new EventEmitter(), 'tick'), /Wrap it in sse/],
  ['one that is an instance', () => new Ticks(), /Wrap it in sse/],
  ['a StreamableFile', () => new StreamableFile(Buffer.from('a')), /Return its stream/],
])('%s is a 500 whose log says what to do', async (_, handler, advice, options = {}) => {
  const { http, errors } = await answering(handler, options);
  expect((await http.get('/').expect(500)).text).not.toContain('secret');
  expect(errors()).toEqual([expect.stringMatching(advice)]);
});

test('an interceptor may turn an Observable into data', async () => {
  const { http } = await answering(names, {
    interceptors: [async (_ctx, next) => firstValueFrom((await next()) as any)],
  });
  await http.get('/').expect({ name: 'Ada' });
});

test('the log gives the path of a cycle', async () => {
  const author = { posts: [] as object[] };
  author.posts.push({ author });
  const { http, errors } = await answering(() => ({ author }));
  await http.get('/').expect(500);
  expect(errors()).toEqual([expect.stringContaining('result.author.posts[0].author is result.author.')]);
});

describe("an error's extensions", () => {
  const problemOf = async (error: HttpError) => {
    const { http, errors } = await answering(() => Promise.reject(error));
    return {
      body: (
        await http
          .get('/')
          .expect(error.status)
          .expect('Content-Type', /problem/)
      ).body,
      errors,
    };
  };

  test('join the problem, and may give its type and title but not its status', async () => {
    const extensions = { code: 'TAKEN', type: 'https://example.com/taken', title: 'Name taken', status: 200 };
    expect((await problemOf(new ConflictError('Taken', { extensions }))).body).toEqual({
      ...extensions,
      status: 409,
      detail: 'Taken',
    });
  });

  test('are left out, with a log line, if JSON cannot carry them', async () => {
    const { body, errors } = await problemOf(new HttpError(402, 'Pay.', { extensions: { owed: 1n } }));
    expect(body).toEqual({ type: 'about:blank', title: 'Payment Required', status: 402, detail: 'Pay.' });
    expect(errors()).toEqual([expect.stringContaining('BigInt')]);
  });
});
