import {
  All,
  Body,
  Controller,
  Delete,
  Get,
  group,
  Headers,
  health,
  Int,
  mount,
  Param,
  Post,
  Query,
  route,
  serveStatic,
  Uuid,
  When,
} from 'tramline';
import { ApiHidden, ApiOperation } from 'tramline/openapi';
import { echo } from '../support/routes';
import { documented, operationsOf } from './document';

const listed = (document: object) => operationsOf(document).map(({ verb, path }) => `${verb} ${path}`);

test.each<[string | string[], string[]]>([
  ['/', ['/']],
  ['/posts/:year?', ['/posts', '/posts/{year}']],
  ['/posts{/:year{/:month}}', ['/posts', '/posts/{year}', '/posts/{year}/{month}']],
  ['/posts/', ['/posts']],
  ['/:name.:ext', ['/{name}.{ext}']],
  ['/files/*path', ['/files/{path}']],
  ['/files/:rest/*', ['/files/{rest}/{rest2}']],
  ['/abc*', ['/abc{rest}']],
  ['/foo{/*more}', ['/foo', '/foo/{more}']],
  [
    ['/me', '/users/me'],
    ['/me', '/users/me'],
  ],
  ['/café/a%20b/%7B%7D/c%2Fd', ['/café/a%20b/%7B%7D/c%2Fd']],
])('the pattern %j has the paths %j', async (pattern, expected) => {
  const { paths } = await documented({ controllers: [echo(pattern)] });
  expect(Object.keys(paths)).toEqual(expected);
});

test('a path has the prefix and the parameters of its groups', async () => {
  const controllers = [group({ path: '/teams/:team', controllers: [echo('/members')] })];
  const { paths } = await documented({ prefix: '/api', controllers });
  expect(paths['/api/teams/{team}/members'].get.parameters).toEqual([
    { name: 'team', in: 'path', required: true, schema: { type: 'string' } },
  ]);
});

test('constraints become patterns, in mixed segments too', async () => {
  const { paths } = await documented({
    controllers: [echo('/:lang(en|de)/:name-:size(\\d+(?:px|[)]))-:label.:ext(png)')],
  });
  const [{ get }] = Object.values<any>(paths);
  expect(get.parameters.map(({ schema }: any) => schema.pattern)).toEqual([
    '^(?:en|de)$',
    undefined,
    '^(?:\\d+(?:px|[)]))$',
    undefined,
    '^png$',
  ]);
});

test('paths that differ only in their names become one, and each verb keeps its types', async () => {
  @Controller('/users')
  class Users {
    @Delete('/:userId') remove(@Param('userId', Uuid) _id: string) {}
    @Get('/:id') one(@Param('id', Int) _id: number) {}
  }
  const { paths } = await documented({ controllers: [Users] });
  expect(Object.keys(paths)).toEqual(['/users/{id}']);
  expect(paths['/users/{id}']).toMatchObject({
    get: { parameters: [{ name: 'id', schema: { type: 'integer' } }] },
    delete: { parameters: [{ name: 'id', schema: { type: 'string', format: 'uuid' } }] },
  });
});

test('routes that share a verb and path are one operation, which takes what any of them takes', async () => {
  @Controller('/hooks')
  class Hooks {
    @Post('/:id(\\d+)')
    @When((ctx) => ctx.req.get('x-event') === 'push')
    @ApiOperation({ summary: 'Take a push' })
    push(
      @Param('id', Int) _id: number,
      @Headers('X-Event', { required: true }) _event: string,
      @Query('key', { required: true }) _key: string,
      @Body([String]) _commits: string[],
    ) {}

    @Post('/:name')
    @ApiOperation({ summary: 'Take any event' })
    other(@Query('key', { required: true }) _key: string, @Body(Number, { required: false }) _count: number) {}
  }
  const { paths } = await documented({ controllers: [Hooks] });
  expect(paths['/hooks/{name}'].post).toMatchObject({
    operationId: 'Hooks_other',
    summary: 'Take any event / Take a push',
    parameters: [
      { name: 'name', schema: { anyOf: [{ type: 'string' }, { type: 'integer', pattern: '^\\d+$' }] } },
      { name: 'key', required: true, schema: { type: 'string' } },
      { name: 'X-Event', required: false },
    ],
    requestBody: {
      required: false,
      content: { 'application/json': { schema: { anyOf: [{ type: 'number' }, { type: 'array' }] } } },
    },
  });
});

test('@All stands for the usual verbs that no other route takes', async () => {
  @Controller('/proxy')
  class Proxy {
    @All() any(@Body() _text: string) {}
    @Post() post() {}
    @Delete() @ApiHidden() remove() {}
  }
  const { document, paths } = await documented({ controllers: [Proxy] });
  expect(operationsOf(document).map(({ operationId }) => operationId)).toEqual([
    'Proxy_any',
    'Proxy_post',
    'Proxy_any_putProxy',
    'Proxy_any_patchProxy',
  ]);
  expect(Object.keys(paths['/proxy']).filter((verb) => paths['/proxy'][verb].requestBody)).toEqual(['put', 'patch']);
});

test('what is no part of the API, or has no form in OpenAPI, is left out', async () => {
  const { document } = await documented({
    controllers: [
      echo('/kept'),
      echo(/^\/archive-(\d+)$/),
      echo('/dav', 'PROPFIND'),
      health(),
      serveStatic('/assets', { root: __dirname }),
      mount('/legacy', (_req: unknown, _res: unknown, next: () => void) => next()),
    ],
  });
  expect(listed(document)).toEqual(['get /kept']);
});

describe('operation ids', () => {
  @Controller('/posts')
  class Posts {
    @Get('/:year?') list() {}
    @Post() @ApiOperation({ operationId: 'getUsersById' }) add() {}
  }
  const controllers = [
    Posts,
    group({ path: '/v2', controllers: [Posts] }),
    route('GET', '/users/:id', () => 1),
    echo('/'),
  ];

  test('are unique, and one that was chosen comes first', async () => {
    const { document } = await documented({ controllers });
    expect(operationsOf(document).map(({ operationId }) => operationId)).toEqual([
      'getRoot',
      'Posts_list',
      'getUsersById',
      'Posts_list_getPostsByYear',
      'getUsersById2',
      'Posts_list_getV2Posts',
      'getUsersById_postV2Posts',
      'Posts_list_getV2PostsByYear',
    ]);
  });

  test('do not depend on the order of declaration, nor does anything else', async () => {
    const [one, other] = [
      await documented({ controllers }),
      await documented({ controllers: controllers.toReversed() }),
    ];
    expect(JSON.stringify(other.document)).toBe(JSON.stringify(one.document));
  });
});
