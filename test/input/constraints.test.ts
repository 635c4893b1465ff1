import { Type } from 'class-transformer';
import {
  IsInt,
  Validate,
  ValidateBy,
  ValidateNested,
  ValidatorConstraint,
  type ValidationArguments,
} from 'class-validator';
import { Body, Controller, Injectable, Post, group } from 'tramline';
import { gate, serve, until } from '../support/serve';
import { echo } from './echo';

@Injectable()
class Names {
  taken = ['ada'];
  asked: unknown[] = [];
}

@ValidatorConstraint({ async: true })
class IsFree {
  constructor(private readonly names: Names) {}

  async validate(name: string) {
    this.names.asked.push(name);
    if (name === 'crash') throw new Error('The database is down.');
    return !this.names.taken.includes(name.toLowerCase());
  }

  defaultMessage({ value }: ValidationArguments) {
    return `${value} is taken`;
  }
}

class Signup {
  @Validate(IsFree) name!: string;
  @IsInt() age!: number;
}

test('a constraint is injected and awaited, and issues keep the order of the fields', async () => {
  class Team {
    @ValidateNested() @Type(() => Signup) members!: Signup[];
    @Validate(IsFree, { each: true, message: 'a name is taken' }) aliases!: string[];
  }
  const { json } = await echo(Team);
  expect((await json({ members: [{ name: 'bob', age: 1 }], aliases: ['c'] })).status).toBe(204);
  expect((await json({ members: [{ name: 'bob' }, { name: 'Ada' }], aliases: ['c', 'ada'] })).issues).toEqual([
    'members[0].age: age is required',
    'members[1].name: Ada is taken',
    'members[1].age: age is required',
    'aliases: a name is taken',
  ]);
});

test('a constraint never sees a value of the wrong type', async () => {
  const names = new Names();
  const { json } = await echo(Signup, { overrides: [{ provide: Names, useValue: names }] });
  expect((await json({ name: { $ne: null }, age: 1 })).issues).toEqual(['name: name must be a string']);
  expect(names.asked).toEqual([]);
  expect((await json({ age: 1 })).status).toBe(400);
});

test("a constraint's failure is a logged 500", async () => {
  const { json, logs } = await echo([Signup]);
  expect((await json(Array(3).fill({ name: 'crash', age: 1 }))).status).toBe(500);
  expect(logs.filter(({ level }) => level === 'error')).toHaveLength(1);
});

test("each group's providers serve the same DTO", async () => {
  @Controller()
  class Signups {
    @Post('/')
    create(@Body() _signup: Signup) {}
  }
  const withTaken = (name: string) =>
    group({
      path: `/${name}`,
      controllers: [Signups],
      providers: [{ provide: Names, useValue: { taken: [name], asked: [] } }],
    });
  const { http } = await serve({ controllers: [withTaken('a'), withTaken('b')] });
  await http.post('/a').send({ name: 'a', age: 1 }).expect(400);
  await http.post('/b').send({ name: 'a', age: 1 }).expect(204);
});

test('a constraint may need a request-scoped provider that starts asynchronously', async () => {
  let made = 0;
  @Injectable({ scope: 'request' })
  class Ticket {
    number = 0;
    async onStart() {
      this.number = await ++made;
    }
  }
  @ValidatorConstraint()
  class IsTicket {
    constructor(private readonly ticket: Ticket) {}
    validate(value: number) {
      return value === this.ticket.number;
    }
  }
  class Claim {
    @Validate(IsTicket) first!: number;
    @Validate(IsTicket) second!: number;
  }
  const { json } = await echo(Claim);
  expect((await json({ first: 1, second: 1 })).status).toBe(204);
  expect((await json({ first: 1, second: 2 })).issues).toEqual(['first: first is not valid']);
});

test("a rule that borrows a built-in rule's name is still run", async () => {
  const validator = { validate: (value: string) => value.endsWith('@example.org'), defaultMessage: () => 'staff only' };
  class Staff {
    @ValidateBy({ name: 'isEmail', validator }) email!: string;
  }
  expect((await (await echo(Staff)).json({ email: 'a@example.com' })).issues).toEqual(['email: staff only']);
});

test('the handler does not run once the deadline has passed during a check', async () => {
  const [verdict, outcomes] = [gate<boolean>(), [] as string[]];
  class Slow {
    @ValidateBy({ name: 'slow', validator: { validate: () => verdict.opened } }) id!: number;
  }
  @Controller()
  class Slows {
    @Post('/')
    create(@Body() _slow: Slow) {
      outcomes.push('handled');
    }
  }
  const interceptor = (_: unknown, next: () => Promise<unknown>) => next().finally(() => outcomes.push('settled'));
  const { http } = await serve({ controllers: [Slows], limits: { handlerMs: 20 }, interceptors: [interceptor] });
  await http.post('/').send({ id: 1 }).expect(503);
  verdict.open(true);
  await until(() => outcomes.length > 0);
  expect(outcomes).toEqual(['settled']);
});
