import { Exclude } from 'class-transformer';
import * as validator from 'express-openapi-validator';
import {
  Body,
  bodyParser,
  Controller,
  forward,
  Get,
  group,
  HttpCode,
  Int,
  mount,
  Param,
  Post,
  Query,
  route,
  Unchecked,
} from 'tramline';
import { boot, serve } from '../support/serve';

class User {
  name = 'Ada';
  since = new Date(0);
  @Exclude() hash = 'secret';
}
const SHOWN = { name: 'Ada', since: '1970-01-01T00:00:00.000Z' };

describe('middleware that wraps', () => {
  const wrapping = (method: string, seen: unknown[]) => (_req, res, next) => {
    const original = res[method];
    res[method] = (body) => (seen.push(body), original.call(res, body));
    next();
  };

  test.each([
    ['json', new User(), [SHOWN], /^application\/json/],
    ['json', null, [null], /^application\/json/],
    ['json', '<b>', [], /^text\/plain/],
    ['send', new User(), [JSON.stringify(SHOWN)], /^application\/json/],
    ['send', '<b>', ['<b>'], /^text\/plain/],
    ['send', Buffer.from('a'), [Buffer.from('a')], /^application\/octet-stream/],
  ])('res.%s sees %p as the client gets it', async (method, result, expected, type) => {
    const seen: unknown[] = [];
    const { http } = await serve({
      middleware: [wrapping(method, seen)],
      controllers: [route('GET', '/', () => result)],
    });
    await http.get('/').expect(200).expect('Content-Type', type);
    expect(seen).toEqual(expected);
  });

  test("res.json may change the result, later too, and sees a filter's", async () => {
    const envelope = (_req, res, next) => {
      const { json } = res;
      res.json = (data) => (setImmediate(() => json.call(res, { data })), res);
      next();
    };
    const { http, logs } = await serve({
      middleware: [envelope],
      filters: [() => ({ lost: true })],
      controllers: [route('GET', '/', () => [1])],
    });
    await http.get('/').expect(200, { data: [1] });
    await http.get('/none').expect(404, { data: { lost: true } });
    expect(logs).toEqual([]);
  });
});

describe.each(['', '/api'])('express-openapi-validator under the prefix %p', (prefix) => {
  const task = {
    type: 'object',
    required: ['title'],
    properties: { title: { type: 'string' } },
    additionalProperties: false,
  };
  const content = { 'application/json': { schema: task } };
  const apiSpec = (): any => ({
    openapi: '3.0.3',
    info: { title: 'Tasks', version: '1' },
    servers: [{ url: prefix || '/' }],
    paths: {
      '/tasks': {
        post: { requestBody: { required: true, content }, responses: { 201: { description: 'Made', content } } },
      },
      '/tasks/{id}': {
        get: {
          parameters: [
            { name: 'id', in: 'path', required: true, schema: { type: 'integer' } },
            { name: 'copies', in: 'query', schema: { type: 'integer', default: 1 } },
          ],
          responses: { 200: { description: 'Found', content } },
        },
      },
    },
  });
  @Controller('/tasks')
  class Tasks {
    @Post() @HttpCode(201) add(@Body(Unchecked) body: unknown) {
      return body;
    }
    @Get('/:taskId') one(@Param('taskId', Int) id: number, @Query('copies', Int) copies: number) {
      if (id === 3) return forward('/tasks/4?copies=2');
      return id === 2 ? { title: 'Task', hash: 'secret' } : { title: `Task ${id}`.repeat(copies) };
    }
  }
  const serveTasks = () =>
    serve({
      prefix,
      middleware: [bodyParser(), validator.middleware({ apiSpec: apiSpec(), validateResponses: true })],
      controllers: [Tasks],
    });

  test('checks requests', async () => {
    const { http } = await serveTasks();
    await http.get(`${prefix}/tasks/1`).expect(200, { title: 'Task 1' });
    await http.get(`${prefix}/tasks/3`).expect(200, { title: 'Task 4Task 4' });
    await http.get(`${prefix}/tasks/1?unknown=1`).expect(400);
    await http.post(`${prefix}/tasks`).send({ title: 'a' }).expect(201, { title: 'a' });
    await http.post(`${prefix}/tasks`).send({}).expect(400);
  });

  test('checks returned results', async () => {
    const { http, logs } = await serveTasks();
    expect((await http.get(`${prefix}/tasks/2`).expect(500)).text).not.toContain('secret');
    expect(logs).toMatchObject([
      { level: 'error', err: { message: expect.stringContaining('additional properties') } },
    ]);
  });
});

test('what middleware gives to app.param() runs for routes with that parameter', async () => {
  const check = (_req, res, next, value, name) => (
    (res.locals[name] = value),
    next(value === '0' ? { status: 404 } : undefined)
  );
  let isSet = false;
  const install = (req, _res, next) => ((isSet ||= Boolean(req.app.param('id', check))), next());
  const { http } = await serve({
    middleware: [install],
    controllers: [route('GET', ['/a/:id', '/b/:other'], ({ locals }) => locals)],
  });
  await http.get('/a/7').expect({ id: '7' });
  await http.get('/a/0').expect(404);
  await http.get('/b/7').expect({});
});

describe('bodyParser() and a mount in controllers', () => {
  const echo = (req, res) => res.json(req.body ?? 'unread');

  test('is warned of in front of it, unless it is skipped', async () => {
    const middleware = [bodyParser()];
    expect((await boot({ middleware, controllers: [mount('/a', echo)] })).logs).toMatchObject([
      { code: 'MOUNT_BODY_UNREAD' },
    ]);
    expect(
      (await boot({ middleware, controllers: [group({ skip: [bodyParser()], controllers: [mount('/a', echo)] })] }))
        .logs,
    ).toEqual([]);
  });

  test('reads the body among its handlers', async () => {
    const { http, logs } = await serve({ controllers: [mount('/a', bodyParser(), echo)] });
    await http.post('/a').send({ a: 1 }).expect({ a: 1 });
    expect(logs).toEqual([]);
  });
});
