import flash from 'connect-flash';
import cookieParser from 'cookie-parser';
import session from 'express-session';
import supertest from 'supertest';
import { group, redirect, route } from 'tramline';
import { serve } from '../support/serve';

declare module 'express-session' {
  interface SessionData {
    visits: number;
  }
}

const options = { secret: 'only for tests', resave: false, saveUninitialized: false };
const visit = route('GET', '/visit', ({ req }) => (req.session.visits = (req.session.visits ?? 0) + 1));

test('cookie-parser reads plain, JSON and signed cookies as res.cookie wrote them, and spots a forged one', async () => {
  const { url, http } = await serve({
    middleware: [cookieParser('only for tests')],
    controllers: [
      route('POST', '/', ({ res }) => {
        res.cookie('theme', 'dark').cookie('cart', { items: 2 }).cookie('plan', 'free', { signed: true });
      }),
      route('GET', '/', ({ req }) => [req.cookies, req.signedCookies]),
    ],
  });
  const browser = supertest.agent(url);
  await browser.post('/').expect(204);
  await browser.get('/').expect([{ theme: 'dark', cart: { items: 2 } }, { plan: 'free' }]);
  await http
    .get('/')
    .set('Cookie', 'plan=s:paid.forged')
    .expect([{}, { plan: false }]);
});

describe('express-session', () => {
  test('keeps a session for each client, until it is destroyed', async () => {
    const leave = route('POST', '/leave', ({ req }) => new Promise((done) => req.session.destroy(done)));
    const { url } = await serve({ middleware: [session(options)], controllers: [visit, leave] });
    const [first, second] = [supertest.agent(url), supertest.agent(url)];
    await first
      .get('/visit')
      .expect('1')
      .expect('Set-Cookie', /^connect\.sid=.*HttpOnly/);
    await first.get('/visit').expect('2');
    await second.get('/visit').expect('1');
    await first.post('/leave').expect(204);
    await first.get('/visit').expect('1');
    await second.get('/visit').expect('2');
  });

  test('in a group gives no session to the routes outside it', async () => {
    const shop = group({ path: '/shop', middleware: [session(options)], controllers: [visit] });
    const { url } = await serve({ controllers: [shop, route('GET', '/', ({ req }) => 'session' in req)] });
    const browser = supertest.agent(url);
    await browser.get('/shop/visit').expect('1');
    await browser.get('/shop/visit').expect('2');
    await browser.get('/').expect('false');
  });

  test.each([
    ['loopback', true],
    [false, false],
  ])('with trustProxy %p, whether a secure cookie is set behind an HTTPS proxy is %p', async (trustProxy, isSet) => {
    const middleware = [session({ ...options, cookie: { secure: true } })];
    const { http } = await serve({ trustProxy, middleware, controllers: [visit] });
    const { headers } = await http.get('/visit').set('X-Forwarded-Proto', 'https').expect('1');
    expect('set-cookie' in headers).toBe(isSet);
  });

  test("gives its store's failure to the filters", async () => {
    const store = new session.MemoryStore();
    const filters = [(error: unknown) => `Sorry: ${String(error)}`];
    const { url } = await serve({ middleware: [session({ ...options, store })], filters, controllers: [visit] });
    const browser = supertest.agent(url);
    await browser.get('/visit').expect('1');
    store.get = (_id, done) => done(new Error('the store is down'));
    await browser.get('/visit').expect(500, 'Sorry: Error: the store is down');
  });
});

test('connect-flash carries a message over a redirect, once', async () => {
  const { url } = await serve({
    middleware: [session(options), flash()],
    controllers: [
      route('POST', '/save', ({ req }) => (req.flash('info', 'Saved.'), redirect('/', 303))),
      route('GET', '/', ({ req }) => req.flash('info')),
    ],
  });
  const browser = supertest.agent(url);
  await browser.post('/save').redirects(1).expect(['Saved.']);
  await browser.get('/').expect([]);
});
