// With no declared type, a class that only hides or transforms fields is compiled for the keys that its instances have.
import { Exclude, Transform, Type } from 'class-transformer';
import { answering } from '../responses/answering';
import { instance } from './declaring';

class Team {
  @Exclude() declare code: string;
}
class User {
  @Exclude() declare hash: string;
  @Transform(({ value }) => value * 2) declare score: number;
  @Type(() => Team) declare teams: object[];
}

const textOf = async (result: unknown) => (await (await answering(() => result)).http.get('/').expect(200)).text;

test('each instance keeps its own keys in its own order, however many forms there are', async () => {
  const wide = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`k${index}`, index]));
  const rows = [
    { a: 1, b: 2 },
    { b: 2, a: 1 },
    { a: 1 },
    wide,
    ...Array.from({ length: 12 }, (_, index) => ({ [`"${index}`]: 1 })),
  ];
  expect(await textOf(rows.map((row) => instance(User, { ...row, hash: 'secret' })))).toBe(JSON.stringify(rows));
});

test('transforms and @Type hold, for rows among instances too', async () => {
  const team = { id: 1, code: 'secret' };
  const users = [[instance(Team, team)], [instance(Team, team), team]].map((teams) =>
    instance(User, { score: 2, teams }),
  );
  expect(JSON.parse(await textOf(users))).toEqual([
    { score: 4, teams: [{ id: 1 }] },
    { score: 4, teams: [{ id: 1 }, { id: 1 }] },
  ]);
});

test('toJSON is given its key, and may leave its member out', async () => {
  const named = { toJSON: (key: string) => key };
  const row = { a: named, list: [named, { toJSON() {} }], gone: { toJSON() {} }, method() {} };
  expect(await textOf(instance(User, row))).toBe(JSON.stringify(row));
});

test('a cycle is named by its whole path', async () => {
  const user = instance(User, {});
  const { http, errors } = await answering(() => ({ users: [Object.assign(user, { friend: { of: user } })] }));
  await http.get('/').expect(500);
  expect(errors()).toEqual([expect.stringContaining('result.users[0].friend.of is result.users[0].')]);
});
