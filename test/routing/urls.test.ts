import { Controller, Get, group, mount, Param, route, Skip } from 'tramline';
import { echo } from '../support/routes';
import { rawRequest, serve } from '../support/serve';

const refuse = (_req, res) => res.sendStatus(401);

test('a parameter of 300 characters is served', async () => {
  const { http } = await serve({ controllers: [echo('/verify/:token')] });
  expect((await http.get(`/verify/${'t'.repeat(300)}`)).body.params.token).toHaveLength(300);
});

test.each([
  ['/verify/%zz', /malformed percent escape/],
  ['/verify/%', /malformed percent escape/],
  ['/verify/%%34%31', /malformed percent escape/],
  ['/verify/%C3%28', /not valid UTF-8/],
  ['/verify/%C0%AF', /not valid UTF-8/],
  ['/verify/a%00b', /NUL/],
  ['/verify/..', /dot segment/],
  ['/verify/%2e%2E', /dot segment/],
  ['/./verify/a', /dot segment/],
  ['/verify/..%2Fsecret', /dot segment/],
  ['/verify/..%5Csecret', /dot segment/],
  ['/fetch-..', /dot segment/],
  ['/abc../x', /dot segment/],
  ['/files/a%2Fb', /escaped slash/],
  ['/files/a%5Cb', /backslash/],
  ['/files/a\\b', /backslash/],
  ['/verify/a b', /not valid HTTP/],
])('%s is a 400 that names the cause', async (target, cause) => {
  const { port } = await serve({
    controllers: ['/verify/:token', '/files/*path', '/fetch-:id', '/abc*'].map((path) => echo(path)),
  });
  const { status, head, body } = await rawRequest(port, target);
  expect([status, JSON.parse(body).detail]).toEqual([400, expect.stringMatching(cause)]);
  expect(head).toMatch(/problem\+json/);
});

test('dots that are no dot segment pass', async () => {
  const { http } = await serve({ controllers: [echo('/:name')] });
  for (const name of ['.well-known', '...', 'a..b']) expect((await http.get(`/${name}`)).body.params).toEqual({ name });
});

test('filters and finalizers see a URL that cannot be read, and middleware does not', async () => {
  const [middleware, finalizer] = [jest.fn(), jest.fn()];
  const { http } = await serve({ middleware: [middleware], filters: [() => 'own page'], finalizers: [finalizer] });
  await http.get('/%zz').expect(400, 'own page');
  expect([middleware.mock.calls.length, finalizer.mock.calls.length]).toEqual([0, 1]);
});

test('req.url has one spelling, and req.originalUrl keeps what was sent', async () => {
  const { port } = await serve({ controllers: [route('GET', '/staff/:x', ({ req }) => [req.url, req.originalUrl])] });
  for (const [sent, seen] of [
    ['/%73taff/%7E%20?q=%26', '/staff/~%20?q=%26'],
    ['http://example.test/staff/a?b', '/staff/a?b'],
    ['/staff/a#part', '/staff/a'],
  ]) {
    expect(JSON.parse((await rawRequest(port, sent)).body)).toEqual([seen, sent]);
  }
});

test.each(['/staff', '/%73taff', '/staff/', '/STAFF', 'http://example.test/staff', '/staff#x', '//staff', '/staff%2F'])(
  '%s does not get past a mount on /staff',
  async (target) => {
    const handler = jest.fn();
    const controllers = [route('GET', ['/staff', '/*', '/:any'], handler)];
    const { port } = await serve({ middleware: [mount('/staff', refuse)], controllers });
    expect([400, 401]).toContain((await rawRequest(port, target)).status);
    expect(handler).not.toHaveBeenCalled();
  },
);

test('a guarded literal is not reached through its open neighbour', async () => {
  const signedIn = () => false;
  @Controller('/deals')
  class Deals {
    @Get('/:id') @Skip(signedIn) one(@Param('id') id: string) {
      return id;
    }
    @Get('/mine') mine() {
      return 'secret';
    }
  }
  const { port } = await serve({ controllers: [Deals], guards: [signedIn] });
  for (const target of ['/deals/mine', '/deals/%6Dine', '/deals/mine/'])
    expect((await rawRequest(port, target)).status).toBe(403);
  expect((await rawRequest(port, '/deals/7')).body).toBe('7');
});

test('a doubled slash does not slide from a guarded or sealed path to a looser wildcard', async () => {
  const controllers = [
    echo('/*'),
    echo('/files/secret/*', 'GET', { guards: [() => false] }),
    group({ path: '/api', sealed: true, controllers: [echo('/a')] }),
  ];
  const { port } = await serve({ controllers });
  for (const target of ['/files//secret/x', '//files/secret/x', '//api/nope'])
    expect((await rawRequest(port, target)).status).toBe(400);
  expect((await rawRequest(port, '/other//x')).status).toBe(200);
});
