import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Allow } from 'class-validator';
import { Controller, Get, type AppOptions } from 'tramline';
import { serve } from '../support/serve';
import { answering } from './answering';

class User {
  name!: string;
  @Exclude() hash!: string;
}
class Admin extends User {}
class Team {
  @Allow() lead?: User;
  @Type(() => User) members?: User[];
}
@Exclude()
class Card {
  @Expose({ name: 'full_name' }) name?: string;
  @Expose() @Transform(({ value }) => value + 1) visits?: number;
  @Expose({ groups: ['owner'] }) email?: string;
}
class Entity {
  name = 'Ada';
  hash = 'secret';
}
const row = Object.freeze({ name: 'Ada', hash: 'secret' });

async function sent(type: any, result: unknown, options: AppOptions = {}) {
  @Controller()
  class One {
    @Get() one() {
      return result;
    }
  }
  Reflect.defineMetadata('design:returntype', type, One.prototype, 'one');
  return (await (await serve({ controllers: [One], ...options })).http.get('/')).body;
}

test('a plain object loses what the return type hides, before an interceptor sees it', async () => {
  @Controller()
  class Users {
    @Get() one(): User {
      return row;
    }
  }
  const spread = async (_ctx, next) => ({ ...(await next()), ok: true });
  await (await serve({ controllers: [Users] })).http.get('/').expect({ name: 'Ada' });
  await (await serve({ controllers: [Users], interceptors: [spread] })).http.get('/').expect({ name: 'Ada', ok: true });
});

test.each([
  ['a subclass', Admin, row, { name: 'Ada' }],
  ['an instance of another class', User, new Entity(), { name: 'Ada' }],
  ['a document with toJSON', User, { toJSON: () => row }, { name: 'Ada' }],
  ['a row without a prototype', User, Object.assign(Object.create(null), row), { name: 'Ada' }],
  ['nested rows', Team, { lead: row, members: [row] }, { lead: { name: 'Ada' }, members: [{ name: 'Ada' }] }],
  [
    'a class that hides by default',
    Card,
    { name: 'Ada', visits: 1, email: 'a', hash: 'b' },
    { name: 'Ada', visits: 1 },
  ],
  ['a row that has been renamed already', Card, { full_name: 'Ada' }, { full_name: 'Ada' }],
])('that holds for %s', async (_, type, result, expected) => {
  expect(await sent(type, result)).toEqual(expected);
});

test('an instance hides what the declared class of its field hides, with or without rules of its own', async () => {
  class Post {
    @Allow() author: User = row;
  }
  const team = Object.assign(new Team(), { lead: row });
  const { http } = await answering(() => [new Post(), team]);
  await http.get('/').expect([{ author: { name: 'Ada' } }, { lead: { name: 'Ada' } }]);
});

test('a plain object that misses a transform is warned of, once', async () => {
  @Controller()
  class Cards {
    @Get() one(): Card {
      return { visits: 1 };
    }
  }
  const { http, logs } = await serve({ controllers: [Cards] });
  await http.get('/').expect({ visits: 1 });
  await http.get('/');
  expect(logs.map(({ message }) => message)).toEqual([expect.stringContaining('Card.visits was neither renamed')]);
});

test('a cyclic row is a 500', async () => {
  class Person {
    @Allow() friend?: Person;
  }
  const person: Person = {};
  person.friend = person;
  expect(await sent(Person, person)).toMatchObject({ status: 500 });
});

describe('the rules of one class change nothing for other results', () => {
  test('toJSON is told its key', async () => {
    const keyed = { toJSON: (key: string) => ({ key }) };
    const result = { a: keyed, list: [keyed], text: { toJSON: (key: string) => key } };
    await (await answering(() => result)).http.get('/').expect(JSON.stringify(result));
    await (await answering(() => keyed)).http.get('/').expect({ key: '' });
  });

  test('an interceptor can still turn a cyclic result into data', async () => {
    const node = { id: 1, links: [] as unknown[] };
    node.links.push(node);
    const pick = async (_ctx, next) => ({ id: (await next()).id });
    await (await answering(() => node, { interceptors: [pick] })).http.get('/').expect({ id: 1 });
  });
});
