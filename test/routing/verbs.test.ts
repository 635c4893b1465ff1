import cors from 'cors';
import { All, Controller, Delete, Get, Head, Options, Patch, Post, Put, Res, route, type HttpResponse } from 'tramline';
import { echo } from '../support/routes';
import { rawRequest, serve } from '../support/serve';

test('each verb decorator answers its verb', async () => {
  @Controller('/things')
  class Things {
    @Get() @Post() @Put() @Patch() @Delete() @Options() named() {
      return 'named';
    }
    @Head() head(@Res() res: HttpResponse) {
      res.setHeader('X-From', 'head');
    }
    @All() other() {
      return 'other';
    }
  }
  const { http } = await serve({ controllers: [Things] });
  for (const verb of ['get', 'post', 'put', 'patch', 'delete', 'options']) await http[verb]('/things').expect('named');
  await http.head('/things').expect('X-From', 'head');
  await http.search('/things').expect('other');
});

test('a known path with the wrong verb is 405, with Allow', async () => {
  const { http } = await serve({
    controllers: [echo('/users/me'), echo('/users/:id', 'DELETE'), echo('/users/*', 'PUT')],
  });
  await http
    .post('/users/me')
    .expect(405)
    .expect('Allow', 'DELETE, GET, HEAD, OPTIONS, PUT')
    .expect('Content-Type', /problem\+json/);
  await http.get('/users/7').expect(405).expect('Allow', 'DELETE, OPTIONS, PUT');
});

test('a wildcard alone does not make a path known', async () => {
  const { http } = await serve({ controllers: [echo('/*'), echo('/docs{/*rest}')] });
  await http.post('/anything').expect(404);
  await http.post('/docs').expect(404);
  await http.options('/anything').expect(404);
});

test('OPTIONS is answered from the table, without guards', async () => {
  const { http, port } = await serve({ controllers: [echo('/feed'), echo('/feed', 'POST')], guards: [() => false] });
  await http.options('/feed').expect(204).expect('Allow', 'GET, HEAD, OPTIONS, POST');
  expect((await rawRequest(port, '*', { method: 'OPTIONS' })).status).toBe(204);
});

test('app-level cors answers a preflight, and no guard runs', async () => {
  const guard = jest.fn(() => false);
  const { http } = await serve({ controllers: [echo('/feed')], middleware: [cors()], guards: [guard] });
  await http
    .options('/feed')
    .set('Origin', 'http://a.test')
    .set('Access-Control-Request-Method', 'GET')
    .expect(204)
    .expect('Access-Control-Allow-Origin', '*');
  expect(guard).not.toHaveBeenCalled();
});

test('HEAD runs the GET route, guards included, and sends no body', async () => {
  const { http, port } = await serve({
    controllers: [route('GET', '/open', () => 'hello'), echo('/shut', 'GET', { guards: [() => false] })],
  });
  expect(await rawRequest(port, '/open', { method: 'HEAD' })).toEqual({
    status: 200,
    head: expect.stringMatching(/content-length: 5/i),
    body: '',
  });
  await http.head('/shut').expect(403);
});
