import { Exclude, Type } from 'class-transformer';
import { route, sse } from 'tramline';
import * as v from 'valibot';
import { z } from 'zod';
import { serve } from '../support/serve';
import { instance, returning } from './declaring';

const User = z.object({ id: z.number(), name: z.string().toUpperCase(), role: z.string().default('user') });
const row = { id: 1, name: 'ada', hash: 'secret' };
const SENT = { id: 1, name: 'ADA', role: 'user' };

test("a schema's output is what is sent", async () => {
  expect(await (await returning(User)).sent(row)).toEqual(SENT);
  expect(await (await returning(() => [[User]])).sent([[row], []])).toEqual([[SENT], []]);
  expect(await (await returning(v.object({ id: v.number() }))).sent(row)).toEqual({ id: 1 });
});

test('a schema may be async', async () => {
  const { sent, refused } = await returning([
    v.objectAsync({
      id: v.pipeAsync(
        v.number(),
        v.checkAsync(async (id) => id > 0, 'Too low'),
      ),
    }),
  ]);
  expect(await sent([row])).toEqual([{ id: 1 }]);
  expect(await refused([row, { id: 0 }])).toBe('The result does not fit its declared schema. result[1].id: Too low');
});

test('a result that it refuses is a 500 that tells the client nothing, and the log names the field', async () => {
  const { ask, refused } = await returning(z.object({ users: z.array(User) }));
  const value = { users: [row, { ...row, id: 'x' }] };
  expect(await refused(value)).toMatch(/result\.users\[1\]\.id: .*number/);
  expect(Object.keys((await ask(value)).body)).toEqual(['type', 'title', 'status', 'requestId']);
  expect(await refused({ users: Array(100).fill({}) })).toMatch(/and 195 more$/);
  for (const other of [undefined, 'text']) expect(await refused(other)).toMatch('result: ');
  expect(await (await returning([User])).refused(row)).toMatch('result: Expected a list');
});

test('a schema cannot send what an instance hides', async () => {
  class Account {
    @Exclude() hash!: string;
  }
  const { sent } = await returning(z.object({ accounts: z.array(z.looseObject({ id: z.number() })) }));
  expect(await sent({ accounts: [instance(Account, row)] })).toEqual({ accounts: [{ id: 1, name: 'ada' }] });
});

test('bytes, events and a handler that has responded are not judged as a whole', async () => {
  async function* events() {
    yield { data: row };
  }
  const { http, logs } = await serve({
    controllers: [
      route('GET', '/bytes', () => Buffer.from('a'), { returns: User }),
      route('GET', '/own', ({ res }) => void res.json(1), { returns: User }),
      route('GET', '/returned', ({ res }) => res.json(2), { returns: User }),
      route('GET', '/events', () => sse(events()), { returns: User.refine(async () => true) }),
    ],
  });
  await http.get('/bytes').expect(200, Buffer.from('a'));
  await http.get('/own').expect(200, '1');
  await http.get('/returned').expect(200, '2');
  await http.get('/events').expect(`data: ${JSON.stringify(SENT)}\n\n`);
  expect(logs.filter(({ level }) => level !== 'info')).toEqual([]);
});

test('a schema does not send what is hidden in a plain object that stands for an instance', async () => {
  class Member {
    @Exclude() hash = 'secret';
    @Type(() => Member) friends = [row];
  }
  const { sent } = await returning(z.looseObject({}));
  expect(await sent(new Member())).toEqual({ friends: [{ id: 1, name: 'ada' }] });
});
