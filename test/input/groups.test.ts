import { Expose, Transform, Type, plainToInstance } from 'class-transformer';
import * as v from 'class-validator';
import { Body, Controller, Get, Int, PartialType, Post, Query } from 'tramline';
import { bootProblems, serve } from '../support/serve';
import { issuesOf } from './echo';
import { warningsIn } from './warnings';

class Address {
  @v.IsOptional({ groups: ['update'] }) @v.IsString() city!: string;
}

class User {
  @v.IsOptional({ groups: ['update'] }) @v.IsString() name!: string;
  @v.IsOptional() @v.IsString({ groups: ['admin'] }) role?: string;
  @v.IsOptional() @v.MaxLength(3, { groups: ['admin'], always: true }) code?: string;
  @v.IsOptional() @v.IsString() @v.IsEmail({}, { always: false }) contact?: string;
  @v.IsOptional() @v.ValidateNested() home?: Address;
  @Expose({ groups: ['admin'] }) @v.IsOptional() @v.IsInt() credit?: number;
  @Transform(({ value }) => value.toUpperCase(), { groups: ['admin'] }) @v.IsOptional() tag?: string;
}

function controllerFor(decorator: ParameterDecorator) {
  @Controller()
  class Users {
    @Post('/')
    take(@decorator user: User) {
      return user;
    }
  }
  return { controllers: [Users] };
}

async function taking(decorator: ParameterDecorator) {
  const { http, logs } = await serve(controllerFor(decorator));
  const send = async (sent: object) => {
    const { status, body } = await http.post('/').send(sent);
    return status === 400 ? issuesOf(body) : body;
  };
  return { send, warnings: warningsIn(logs) };
}

test('each route gets the rules of its groups, at any depth, and those without groups', async () => {
  @Controller()
  class Users {
    @Post('/create') create(@Body(User, { groups: ['create'] }) _user: User) {}
    @Post('/update') update(@Body({ groups: ['update'] }) _user: User) {}
    @Get('/find') find(@Query(User, { groups: ['update'] }) _user: User) {}
  }
  const { http, logs } = await serve({ controllers: [Users] });
  expect(issuesOf((await http.post('/create').send({ home: {} })).body)).toEqual([
    'name: name is required',
    'home.city: city is required',
  ]);
  await http.post('/update').send({ home: {}, contact: 'no address' }).expect(204);
  await http.post('/update').send({ name: 5 }).expect(400);
  await http.post('/update').send({ code: 'long' }).expect(400);
  await http.get('/find').expect(204);
  expect(warningsIn(logs)).toEqual([]);
});

test("a field of other groups cannot be set, and class-transformer's groups are selected too", async () => {
  const sent = { name: 'a', role: 'boss', credit: 5, tag: 'x' };
  const seen: object[] = [];
  @Controller()
  class Users {
    @Post('/self') self(@Body(User, { groups: [] }) user: User) {
      seen.push({ ...user });
    }
    @Post('/admin') admin(@Body(PartialType(User), { groups: ['admin'] }) user: User) {
      seen.push({ ...user });
    }
  }
  const { http } = await serve({ controllers: [Users] });
  await http.post('/self').send(sent).expect(204);
  await http.post('/admin').send(sent).expect(204);
  expect(seen).toEqual([
    { name: 'a', tag: 'x' },
    { ...sent, tag: 'X' },
  ]);
});

test('groups reach lists, and classes that a @Type function or a transform brings', async () => {
  class Team {
    @v.IsOptional() @v.ValidateNested() @Type((_help) => User) chosen?: User;
    @v.IsOptional() @v.ValidateNested() @Transform(({ value }) => plainToInstance(User, value)) made?: User;
  }
  const { send } = await taking(Body([Team], { groups: ['create'] }));
  expect(await send([{ chosen: {}, made: {} }])).toEqual([
    '[0].chosen.name: name is required',
    '[0].made.name: name is required',
  ]);
  const user = { name: 'a', role: 'boss' };
  expect(await send([{ chosen: user, made: user }])).toEqual([{ chosen: { name: 'a' }, made: { name: 'a' } }]);
});

test('with none selected, every rule applies as before, and the boot tells', async () => {
  const { send, warnings } = await taking(Body());
  expect(await send({ role: 'boss' })).toEqual({ role: 'boss' });
  expect(warnings).toEqual(['GROUPS_NOT_SELECTED Users.take, parameter 1']);
});

test('a misspelt group is told of, and groups that cannot apply stop the boot', async () => {
  expect((await taking(Body({ groups: ['updat'] }))).warnings).toEqual(['UNKNOWN_GROUP Users.take, parameter 1']);
  for (const decorator of [Body(Int, { groups: ['a'] }), Body(User, { groups: 'update' as never })]) {
    expect(await bootProblems(controllerFor(decorator))).toMatchObject([{ code: 'BAD_PARAMETER' }]);
  }
});
