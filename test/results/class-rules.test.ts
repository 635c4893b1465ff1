import { Exclude, Expose, Transform, Type } from 'class-transformer';
import type { Context } from 'tramline';
import { instance, returning } from './declaring';

class Team {
  id!: number;
  @Exclude() inviteCode!: string;
}

class User {
  @Expose({ name: 'userId' }) id!: number;
  name!: string;
  @Exclude() hash!: string;
  @Expose({ groups: ['admin'] }) email!: string;
  @Transform(({ value }) => value / 100) cents!: number;
  @Transform(() => 'hidden', { groups: ['guest'] }) city!: string;
  @Type(() => Team) teams!: Team[];

  @Expose() get initial() {
    return this.name[0];
  }
  @Expose({ name: 'greeting' }) greet() {
    return `Hello, ${this.initial}`;
  }
  get unexposed() {
    return this.hash;
  }
}

const team = { id: 2, inviteCode: 'secret', extra: 1 };
const row = { id: 1, name: 'Ada', hash: 'secret', email: 'a@b.c', cents: 250, city: 'Bath', teams: [team], extra: 1 };
const SENT = {
  userId: 1,
  name: 'Ada',
  cents: 2.5,
  city: 'Bath',
  teams: [{ id: 2 }],
  initial: 'A',
  greeting: 'Hello, A',
};

test('a row and an instance are sent alike, at every depth, and are not changed', async () => {
  const { sent } = await returning([User]);
  const before = structuredClone(row);
  const values = [
    row,
    instance(User, row),
    { ...row, teams: [instance(Team, team)] },
    Object.assign(Object.create(null), row),
  ];
  expect(await sent(values)).toEqual([SENT, SENT, SENT, SENT]);
  expect(row).toEqual(before);
});

test('a missing field is left out, and its transform does not run', async () => {
  const { sent } = await returning(User);
  expect(await sent({ name: 'Ada', initial: 'from the query' })).toEqual({
    name: 'Ada',
    initial: 'from the query',
    greeting: 'Hello, from the query',
  });
});

test('groups select fields and transforms', async () => {
  expect(await (await returning(User, { groups: ['admin'] })).sent(row)).toEqual({ ...SENT, email: 'a@b.c' });
  expect(await (await returning(User, { groups: ['guest'] })).sent(row)).toEqual({ ...SENT, city: 'hidden' });
});

test('groups reach the instances in a part whose type is not known', async () => {
  class Page {
    items!: unknown[];
  }
  const { sent, logs } = await returning(Page, { groups: ['admin'] });
  expect(await sent({ items: [instance(User, row)] })).toMatchObject({ items: [{ email: 'a@b.c', cents: 2.5 }] });
  expect(logs).toEqual([]);
});

test('groups may depend on the request, however many selections that makes', async () => {
  const { sent } = await returning(User, { groups: ({ req }: Context) => (req.query.as as string)?.split(',') });
  for (let index = 0; index < 70; index++) expect(await sent(row, `/?as=other${index}`)).toEqual(SENT);
  expect(await sent(row, '/?as=admin,guest')).toEqual({ ...SENT, email: 'a@b.c', city: 'hidden' });
  expect(await sent(row)).toEqual(SENT);
});

test('a function that gives no list of groups is an error', async () => {
  const { refused } = await returning(User, { groups: (() => 'not-admin') as never });
  expect(await refused(row)).toBe("The groups function of @Returns gave 'not-admin'. Return a list of names.");
});

test('@Exclude on the class leaves only what is exposed', async () => {
  @Exclude()
  class Card {
    @Expose() id!: number;
    number!: string;
    @Expose() @Transform(({ obj }) => obj.lastDigits()) last!: string;
    lastDigits() {
      return this.number.slice(-2);
    }
  }
  expect(await (await returning(Card)).sent({ id: 1, number: '1234' })).toEqual({ id: 1, last: '34' });
});

test("an instance's own class may hide or mask a declared field, but adds none", async () => {
  class Private extends User {
    @Exclude() declare city: string;
    @Transform(({ value }) => value + 1) declare cents: number;
    level = 3;
  }
  class Entity {
    @Exclude() city = 'Bath';
    @Transform(({ value }) => `${value[0]}.`) name = 'Ada';
  }
  const { sent } = await returning([User]);
  const { city, ...rest } = SENT;
  expect(await sent([instance(Private, row), new Entity(), row])).toEqual([
    { ...rest, cents: 3.5 },
    { name: 'A.', initial: 'A', greeting: 'Hello, A' },
    SENT,
  ]);
});

test("a row in an entity's field still loses what the entity's @Type hides", async () => {
  class Summary {
    team: unknown;
  }
  class Entity {
    @Type(() => Team) team = team;
  }
  expect(await (await returning(Summary)).sent(new Entity())).toEqual({ team: { id: 2, extra: 1 } });
});

test('the rows that a transform passes on are still cut', async () => {
  class League {
    @Type(() => Team) @Transform(({ value }) => value.filter(Boolean)) teams!: Team[];
    @Type(() => Team) @Transform(({ value }) => ({ ...value, rank: 1 })) best!: Team;
    @Type(() => Team) @Transform(({ value }) => value.id) host!: Team;
  }
  const { sent } = await returning(League);
  expect(await sent({ teams: [null, team], best: team, host: team })).toEqual({
    teams: [{ id: 2 }],
    best: { id: 2, extra: 1, rank: 1 },
    host: 2,
  });
});

test('@Type chooses the class by a discriminator, or by the parent', async () => {
  class Pet {
    name!: string;
  }
  class Cat extends Pet {
    lives!: number;
  }
  class Dog extends Pet {
    @Exclude() chip!: string;
    tricks!: number;
  }
  const subTypes = [
    { name: 'cat', value: Cat },
    { name: 'dog', value: Dog },
  ];
  class Home {
    @Type(() => Pet, { discriminator: { property: 'kind', subTypes } }) pets!: Pet[];
    @Type((help) => (help!.object.likesCats ? Cat : Dog)) favourite: unknown;
  }
  const all = { name: 'Rex', lives: 9, chip: 'secret', tricks: 2 };
  const pets = [{ ...all, kind: 'cat' }, { kind: 'dog', tricks: 2 }, instance(Dog, all), { ...all, kind: 'fish' }, all];
  expect(await (await returning(Home)).sent({ pets, favourite: all, likesCats: true })).toEqual({
    pets: [
      { name: 'Rex', lives: 9, kind: 'cat' },
      { tricks: 2, kind: 'dog' },
      { name: 'Rex', tricks: 2, kind: 'dog' },
      { name: 'Rex' },
      { name: 'Rex' },
    ],
    favourite: { name: 'Rex', lives: 9 },
  });
});

test('a class may be a subtype in its own discriminator', async () => {
  const subTypes = [{ name: 'team', value: Team as new () => object }];
  class Branch {
    @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) parts!: object[];
  }
  subTypes.push({ name: 'branch', value: Branch });
  const nest = (leaf: object) => ({ parts: [{ kind: 'branch', parts: [{ ...leaf, kind: 'team' }] }] });
  expect(await (await returning(Branch)).sent(nest(team))).toEqual(nest({ id: 2 }));
});

test("a class's toJSON decides for a row too", async () => {
  class Account {
    id!: number;
    password!: string;
    toJSON() {
      const { password, ...rest } = this;
      return rest;
    }
  }
  const stored = { id: 1, password: 'secret' };
  const { sent } = await returning([Account]);
  expect(await sent([{ ...stored, extra: 1 }, instance(Account, stored)])).toEqual([{ id: 1 }, { id: 1 }]);
});

test("what another object's toJSON gives is cut", async () => {
  const document = { internals: {}, toJSON: () => team };
  expect(await (await returning(Team)).sent(document)).toEqual({ id: 2 });
});
