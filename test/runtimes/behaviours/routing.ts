import type { TestApp } from '../test-app';

export function routing(app: () => TestApp) {
  test('the most specific route answers, with its parameters converted', async () => {
    expect(await app().ask('/routing/items/new')).toEqual([200, 'the form']);
    expect(await app().ask('/routing/items/7?tag=a&tag=b')).toEqual([200, { id: 7, tags: ['a', 'b'] }]);
    expect(await app().ask('/routing/words/gr%C3%B6%C3%9Fe')).toEqual([200, 'größe']);
  });

  test.each([
    ['GET', '/routing/items/seven', 400],
    ['GET', '/routing/words/%E0%A4', 400],
    ['GET', '/nothing', 404],
    ['PUT', '/routing/items/7', 405],
  ])('%s %s is a problem with the status %i', async (method, path, status) => {
    expect(await app().ask(path, { method })).toMatchObject([status, { status }]);
  });

  test('no result is 204, unless the route has a status', async () => {
    expect(await app().ask('/routing/items/7', { method: 'DELETE' })).toEqual([204, '']);
    expect(await app().ask('/routing/items', { method: 'POST' })).toEqual([201, '']);
    expect(await app().ask('/routing/plain', { method: 'POST' })).toEqual([200, '']);
  });

  test('HEAD, OPTIONS and a redirect have their headers', async () => {
    const head = await app().request('/routing/items/new', { method: 'HEAD' });
    expect([head.headers.get('content-length'), await head.text()]).toEqual(['8', '']);
    const options = await app().request('/routing/items/7', { method: 'OPTIONS' });
    expect(options.headers.get('allow')).toContain('DELETE');
    const moved = await app().request('/routing/old');
    expect([moved.status, moved.headers.get('location')]).toEqual([302, '/routing/items/new']);
  });

  test("the request has Express's members", async () => {
    const client = { ip: '127.0.0.1', protocol: 'http', path: '/routing/client', accepts: 'json' };
    expect(await app().ask('/routing/client?a', { headers: { accept: 'application/json' } })).toEqual([200, client]);
  });

  test('the OpenAPI document and its page are served', async () => {
    const [, document] = await app().ask('/openapi.json');
    expect(Object.keys(document.paths)).toContain('/routing/items/{id}');
    expect(await app().ask('/docs/swagger-ui.css')).toEqual([200, expect.stringContaining('.swagger-ui')]);
  });
}
