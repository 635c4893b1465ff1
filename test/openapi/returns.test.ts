import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsInt, IsOptional, Length } from 'class-validator';
import { Body, Controller, Get, Post, Returns, Unchecked, UseInterceptors, route, sse, type Context } from 'tramline';
import { ApiProperty, ApiResponse } from 'tramline/openapi';
import { z } from 'zod';
import { documented, json, operationsOf, ref } from './document';
import { typedCheckerOf } from './typed-validation';

class Member {
  @IsInt() id!: number;
  @Length(2, 20) @Expose({ name: 'full_name' }) name!: string;
  @IsOptional() @Length(1, 99) bio?: string;
  @Exclude() hash!: string;
  @Expose({ groups: ['staff'], toPlainOnly: true }) @Length(1, 99) notes!: string;
}

class Plain {
  @ApiProperty({ description: 'When it was made.' }) at!: Date;
  @ApiProperty({ type: Number }) @Transform(({ value }) => value.length) title!: string;
}

class Leaf {
  @ApiProperty() text!: string;
}

class Branch {
  @Type(() => Object, {
    discriminator: {
      property: 'kind',
      subTypes: [
        { name: 'leaf', value: Leaf },
        { name: 'branch', value: Branch },
      ],
    },
  })
  parts!: object[];
}

const row = { id: 1, name: 'Ada', hash: 'secret', notes: 'Kind' };
const Stamp = z.object({ at: z.date(), size: z.string().transform(Number).pipe(z.number()) });
const roles = ({ req }: Context) => (req.get('x-staff') ? ['staff'] : []);

async function* members() {
  yield { data: row };
}

@Controller()
class Members {
  @Post('/taken') @Returns(Member) taken(@Body({ required: false }) _member: Member) {
    return row;
  }
  @Get('/list') @Returns([Member]) @ApiResponse({ description: 'All of them.' }) async list() {
    return [row];
  }
  @Get('/staff') @Returns(Member, { groups: ['staff'] }) staff() {
    return row;
  }
  @Get('/by-role') @Returns(Member, { groups: roles }) byRole() {
    return row;
  }
  @Get('/plain') @Returns(() => Plain) @UseInterceptors((_ctx, next) => next()) plain() {
    return { at: new Date(), title: 'Four' };
  }
  @Get('/tree') @Returns(Branch) tree() {
    return { parts: [{ kind: 'branch', parts: [{ kind: 'leaf', text: 'a' }] }] };
  }
  @Get('/stamps') @Returns([Stamp]) stamps() {
    return [{ at: new Date(), size: '2' }];
  }
  @Get('/events') @Returns(Member) @ApiResponse({ mediaType: 'text/event-stream' }) events() {
    return sse(members());
  }
  @Get('/any') @Returns(Unchecked) any() {
    return row;
  }
}

const controllers = [Members, route('GET', '/motto', () => 'Mind the gap', { returns: String })];

test('@Returns is the success response, and what is sent fits it', async () => {
  const { document, paths, url, logs } = await documented({ controllers });
  const success = (path: string) => paths[path].get.responses[200];
  expect(success('/list')).toEqual({
    description: 'All of them.',
    content: json({ type: 'array', items: ref('Member') }),
  });
  expect(success('/motto').content).toEqual({ 'text/plain': { schema: { type: 'string' } } });
  expect(success('/events').content['text/event-stream']['x-event-data']).toEqual(ref('Member'));
  expect(success('/stamps').content['application/json'].schema.items.properties).toEqual({
    at: { type: 'string', format: 'date-time' },
    size: { type: 'number' },
  });
  expect(logs).toEqual([]);

  const { responseFaults } = typedCheckerOf(document);
  for (const operation of operationsOf(document)) {
    const response = await fetch(url + operation.path, { method: operation.verb });
    const faults = await responseFaults(operation, response);
    expect([operation.path, response.status, faults]).toEqual([operation.path, 200, []]);
  }
});

test('a class is described as its decorators send it, with a component for each selection of groups', async () => {
  const { schemas } = await documented({ controllers });
  expect(Object.keys(schemas)).toEqual([
    'Branch',
    'Branch2',
    'Leaf',
    'Member',
    'MemberForAnyGroup',
    'MemberForStaff',
    'MemberInput',
    'Plain',
    'Problem',
  ]);
  expect(schemas.Member).toEqual({
    type: 'object',
    properties: {
      id: { type: 'integer' },
      full_name: { type: 'string', minLength: 2, maxLength: 20 },
      bio: { type: ['string', 'null'], minLength: 1, maxLength: 99 },
    },
    required: ['id', 'full_name'],
  });
  expect(schemas.MemberForStaff.required).toContain('notes');
  expect(schemas.MemberForAnyGroup.properties).toHaveProperty('notes');
  expect(schemas.MemberForAnyGroup.required).not.toContain('notes');
  expect(schemas.Plain.properties).toEqual({
    at: { type: 'string', format: 'date-time', description: 'When it was made.' },
    title: { type: 'number' },
  });
});

test('a field that a transform decides is left open, and the boot says so', async () => {
  class Tagged {
    @Transform(({ value }) => value.split(',')) tags: string = '';
  }
  const { schemas, logs } = await documented({ controllers: [route('GET', '/', () => ({}), { returns: Tagged })] });
  expect(schemas.Tagged.properties).toEqual({ tags: {} });
  expect(logs).toMatchObject([
    { code: 'NOT_DESCRIBED', message: expect.stringContaining('@Transform of Tagged.tags') },
  ]);
});

test('the warnings about results advise @Returns and the types file, and end once the result is declared', async () => {
  const meta = [ApiResponse({ type: Member })];
  const { logs } = await documented({
    controllers: [route('GET', '/a', () => row, { meta }), route('GET', '/b', () => row)],
  });
  expect(logs.map(({ code }) => code)).toEqual(['DOCUMENTED_ONLY', 'UNKNOWN_RESULT']);
  for (const log of logs) expect(JSON.stringify(log)).toMatch(/^(?=.*@Returns)(?=.*tramline types)/);

  const declared = await documented({ controllers: [route('GET', '/a', () => row, { meta, returns: Member })] });
  expect(declared.logs).toEqual([]);
});
