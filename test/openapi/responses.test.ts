import { Exclude, Expose, Type } from 'class-transformer';
import { IsOptional, IsString } from 'class-validator';
import { Readable } from 'node:stream';
import {
  Body,
  Controller,
  Delete,
  Get,
  Header,
  HttpCode,
  Int,
  oneOf,
  Post,
  Query,
  ResolveParam,
  UseGuards,
  UseInterceptors,
} from 'tramline';
import { ApiProperty, ApiResponse, ApiSecurity } from 'tramline/openapi';
import { z } from 'zod';
import { documented, json, ref } from './document';

class User {
  @IsString() name: string = 'Ada';
  @Exclude({ toPlainOnly: true }) @IsString() password: string = 'secret';
}

const problem = { 'application/problem+json': { schema: ref('Problem') } };
const otherErrors = { description: 'Any other error', content: problem };

test('the status is that of @HttpCode, and the media type that of @Header', async () => {
  @Controller()
  class Users {
    @Get('/plain') plain() {}
    @Post() @HttpCode(201) @ApiResponse({ type: [User] }) add() {}
    @Delete() @HttpCode(204) remove() {}
    @Get('/export') @Header('Content-Type', 'text/csv; charset=utf-8') export() {}
    @Get('/old') @ApiResponse({ status: 301 }) old() {}
  }
  const { paths } = await documented({ controllers: [Users] });
  expect(paths['/plain'].get.responses).toEqual({
    200: { description: 'OK', content: json({}) },
    default: otherErrors,
  });
  expect(paths['/'].post.responses).toEqual({
    201: { description: 'Created', content: json({ type: 'array', items: ref('User') }) },
    default: otherErrors,
  });
  expect(paths['/'].delete.responses).toEqual({ 204: { description: 'No Content' }, default: otherErrors });
  expect(paths['/export'].get.responses[200].content).toEqual({ 'text/csv': { schema: { type: 'string' } } });
  expect(paths['/old'].get.responses).toEqual({ 301: { description: 'Moved Permanently' }, default: otherErrors });
});

test("every response of a method counts, beside those of its class's other statuses", async () => {
  @Controller()
  @ApiResponse({ status: 429, description: 'Slow down.' })
  @ApiResponse({ status: 404, description: 'Nothing here.' })
  class Users {
    @Get()
    @ApiResponse({ type: User })
    @ApiResponse({ mediaType: 'application/pdf' })
    @ApiResponse({ status: 202, type: z.object({ job: z.string() }) })
    @ApiResponse({ status: 404, description: 'No such team.' })
    @ApiResponse({ status: 404, description: 'No such user.' })
    one() {}
  }
  expect((await documented({ controllers: [Users] })).paths['/'].get.responses).toEqual({
    200: {
      description: 'OK',
      content: { ...json(ref('User')), 'application/pdf': { schema: { type: 'string', format: 'binary' } } },
    },
    202: { description: 'Accepted', content: json(expect.objectContaining({ required: ['job'] })) },
    404: { description: 'No such team.\n\nNo such user.', content: problem },
    429: { description: 'Slow down.', content: problem },
    default: otherErrors,
  });
});

test('a declared return type is the response, where it is what the client gets', async () => {
  @Controller()
  class Users {
    @Get('/user') user(): User {
      return new User();
    }
    @Get('/text') text(): string {
      return '';
    }
    @Get('/stream') stream(): Readable {
      return Readable.from([]);
    }
    @Get('/wrapped') @UseInterceptors(async (_ctx, next) => ({ data: await next() })) wrapped(): User {
      return new User();
    }
  }
  const { paths } = await documented({ controllers: [Users] });
  expect(['/user', '/text', '/stream', '/wrapped'].map((path) => paths[path].get.responses[200].content)).toEqual([
    json(ref('User')),
    { 'text/plain': { schema: { type: 'string' } } },
    json({}),
    json({}),
  ]);
});

test('a response DTO lists exactly the fields that are sent', async () => {
  @Exclude()
  class Badge {
    @Expose() label: string = 'gold';
    cost = 3;
  }
  class Profile {
    @ApiProperty({ type: Int }) id: number = 1;
    @ApiProperty({ type: [oneOf(['admin'])] }) roles: string[] = [];
    @ApiProperty({ type: String, nullable: true }) bio: string | null = null;
    @IsOptional() nickname?: string = 'ada';
    @Expose({ name: 'joined_at', toPlainOnly: true }) joined: Date = new Date();
    @Type(() => Badge) badges: Badge[] = [new Badge()];
    @Exclude() hash = 'x';
    @Expose({ groups: ['staff'] }) notes = '';
    @Expose() get initial(): string {
      return 'A';
    }
  }
  @Controller()
  class Profiles {
    @Get() @ApiResponse({ type: Profile }) async me() {
      return new Profile();
    }
  }
  const { schemas, http } = await documented({ controllers: [Profiles] });
  expect(schemas.Profile.properties).toEqual({
    id: { type: 'integer' },
    roles: { type: 'array', items: { type: 'string', enum: ['admin'] } },
    bio: { type: ['string', 'null'] },
    nickname: { type: ['string', 'null'] },
    joined_at: { type: 'string', format: 'date-time' },
    badges: { type: 'array', items: ref('Badge') },
    initial: { type: 'string' },
  });
  expect(schemas.Profile.required).toEqual(['id', 'roles', 'bio', 'joined_at', 'badges', 'initial']);
  const { body } = await http.get('/');
  expect(Object.keys(body).sort()).toEqual(Object.keys(schemas.Profile.properties).sort());
  expect(Object.keys(body.badges[0])).toEqual(Object.keys(schemas.Badge.properties));
});

test('a class that travels both ways has a component for each', async () => {
  @Controller()
  class Users {
    @Post() add(@Body() user: User): User {
      return user;
    }
  }
  const { paths, schemas } = await documented({ controllers: [Users] });
  expect(paths['/'].post.requestBody.content).toEqual(json(ref('UserInput')));
  expect(Object.keys(schemas.UserInput.properties)).toEqual(['name', 'password']);
  expect(Object.keys(schemas.User.properties)).toEqual(['name']);
});

describe('errors', () => {
  @Controller()
  class Users {
    @Get('/search') search(@Query('limit') _limit: number) {}

    @Post('/:id')
    @UseGuards(() => true)
    @ApiSecurity('bearer')
    @ResolveParam('id', (id) => id)
    change(@Body() _user: User) {}
  }

  test('are those that the plan makes possible, in the form that the server sends', async () => {
    const { paths, schemas, http } = await documented({ controllers: [Users] });
    expect(Object.keys(paths['/search'].get.responses)).toEqual(['200', '400', 'default']);
    expect(Object.keys(paths['/{id}'].post.responses).join()).toBe('200,400,401,403,404,413,415,default');

    const { body, type } = await http.get('/search?limit=many').expect(400);
    expect(paths['/search'].get.responses[400].content).toEqual({ [type]: { schema: ref('Problem') } });
    const { properties, required } = schemas.Problem;
    expect(Object.keys(properties)).toEqual(expect.arrayContaining(Object.keys(body)));
    expect(Object.keys(body)).toEqual(expect.arrayContaining(required));
    expect(Object.keys(body.errors[0])).toEqual(properties.errors.items.required);
  });

  test("give way to a type for all of them, such as a filter's", async () => {
    class Failure {
      @ApiProperty() reason!: string;
    }
    @ApiResponse({ status: 'default', type: Failure })
    @ApiResponse({ status: 409 })
    @Controller()
    class Rewritten extends Users {}
    const { paths, schemas } = await documented({ controllers: [Rewritten] });
    expect(paths['/search'].get.responses).toEqual({
      200: expect.anything(),
      409: { description: 'Conflict', content: json(ref('Failure')) },
      default: { description: 'Any other error', content: json(ref('Failure')) },
    });
    expect(schemas.Problem).toBeUndefined();
  });
});

test('a status that HTTP does not have is refused where it is written', () => {
  expect(() => ApiResponse({ status: 42 })).toThrow('not 42');
});
