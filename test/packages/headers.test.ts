import compression from 'compression';
import cors from 'cors';
import { rateLimit } from 'express-rate-limit';
import helmet from 'helmet';
import { Readable } from 'node:stream';
import { Controller, Get, Post, UseMiddleware, group, mount, route } from 'tramline';
import { serve } from '../support/serve';

const hello = route('GET', '/', () => 'hello');

describe('cors', () => {
  const origin = 'https://shop.example';

  test('at app level answers a preflight, and marks successes and refusals for the allowed origin only', async () => {
    const { http } = await serve({
      middleware: [cors({ origin: [origin], credentials: true })],
      controllers: [hello, route('PUT', '/cart', () => 'saved', { guards: [() => false] })],
    });
    await http
      .options('/cart')
      .set({ Origin: origin, 'Access-Control-Request-Method': 'PUT' })
      .expect(204)
      .expect('Access-Control-Allow-Methods', /PUT/);
    await http.get('/').set('Origin', origin).expect('Access-Control-Allow-Origin', origin).expect('Vary', 'Origin');
    await http.put('/cart').set('Origin', origin).expect(403).expect('Access-Control-Allow-Origin', origin);
    const stranger = await http.get('/').set('Origin', 'https://other.example');
    expect(stranger.headers).not.toHaveProperty('access-control-allow-origin');
  });

  test('in a mount answers the preflights of one path, which in a group it does not see', async () => {
    const { http } = await serve({
      middleware: [mount('/mounted', cors())],
      controllers: [
        group({ path: '/mounted', controllers: [hello] }),
        group({ path: '/grouped', middleware: [cors()], controllers: [hello] }),
      ],
    });
    await http.options('/mounted').expect(204).expect('Access-Control-Allow-Origin', '*');
    await http.get('/grouped').expect('Access-Control-Allow-Origin', '*');
    expect((await http.options('/grouped').expect(204)).headers).not.toHaveProperty('access-control-allow-origin');
  });

  test('on one method opens that route alone', async () => {
    @Controller()
    class Prices {
      @Get('/public') @UseMiddleware(cors()) open() {}
      @Get('/internal') closed() {}
    }
    const { http } = await serve({ controllers: [Prices] });
    await http.get('/public').expect('Access-Control-Allow-Origin', '*');
    expect((await http.get('/internal').expect(204)).headers).not.toHaveProperty('access-control-allow-origin');
  });
});

describe('helmet', () => {
  test.each([
    ['/', 200],
    ['/nope', 404],
    ['/broken', 500],
  ])('sets its headers on %s, a %i', async (path, status) => {
    const broken = route('GET', '/broken', () => Promise.reject(new Error('boom')));
    const { http } = await serve({ middleware: [helmet()], controllers: [hello, broken] });
    await http
      .get(path)
      .expect(status)
      .expect('Content-Security-Policy', /default-src 'self'/)
      .expect('X-Content-Type-Options', 'nosniff');
  });

  test("in a group replaces a header of the app's helmet", async () => {
    const strict = group({
      path: '/bank',
      middleware: [helmet.xFrameOptions({ action: 'deny' })],
      controllers: [hello],
    });
    const { http } = await serve({ middleware: [helmet()], controllers: [hello, strict] });
    await http.get('/').expect('X-Frame-Options', 'SAMEORIGIN');
    await http.get('/bank').expect('X-Frame-Options', 'DENY');
  });
});

describe('compression', () => {
  const rows = Array.from({ length: 500 }, (_, id) => ({ id }));
  const controllers = [hello, route('GET', '/rows', () => rows)];

  test.each(['gzip', 'br'])('sends a large result as %s', async (encoding) => {
    const { http } = await serve({ middleware: [compression()], controllers });
    await http.get('/rows').set('Accept-Encoding', encoding).expect('Content-Encoding', encoding).expect(rows);
  });

  test('knows the length of a result, and leaves a small one alone', async () => {
    const { http } = await serve({ middleware: [compression()], controllers });
    const { headers } = await http.get('/').expect('Content-Length', '5').expect('hello');
    expect(headers).not.toHaveProperty('content-encoding');
  });

  test('passes on the whole of a stream that outruns it', async () => {
    const chunks = Array.from({ length: 40 }, (_, index) => `${index},`.repeat(30_000));
    const csv = route('GET', '/', ({ res }) => (res.type('csv'), Readable.from(chunks)));
    const { http } = await serve({ middleware: [compression()], controllers: [csv] });
    const { text } = await http.get('/').expect('Content-Encoding', 'gzip');
    expect(text === chunks.join('')).toBe(true);
  });
});

describe('express-rate-limit', () => {
  test('on one method refuses the request past the limit, and counts no neighbour', async () => {
    @Controller('/login')
    class Login {
      @Get() form() {}
      @Post() @UseMiddleware(rateLimit({ limit: 2 })) submit() {}
    }
    const { http } = await serve({ controllers: [Login] });
    await http.post('/login').expect(204).expect('X-RateLimit-Remaining', '1');
    await http.get('/login').expect(204);
    await http.post('/login').expect(204);
    await http.post('/login').expect(429).expect('Retry-After', /^\d+$/);
  });

  test("behind a trusted proxy counts each client, and finds nothing wrong with the app's settings", async () => {
    const complaints: unknown[] = [];
    const complain = (error: unknown) => void complaints.push(error);
    const limiter = rateLimit({ limit: 1, logger: { warn: complain, error: complain } });
    const { http } = await serve({ trustProxy: 'loopback', middleware: [limiter], controllers: [hello] });
    await http.get('/').set('X-Forwarded-For', '192.0.2.1').expect(200);
    await http.get('/').set('X-Forwarded-For', '192.0.2.2').expect(200);
    await http.get('/').set('X-Forwarded-For', '192.0.2.1').expect(429);
    expect(complaints).toEqual([]);
  });
});
