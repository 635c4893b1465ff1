import supertest from 'supertest';
import type { AppOptions } from 'tramline';
import site from '../../samples/web/src/app';
import { Accounts } from '../../samples/web/src/auth/accounts';
import { returnPath } from '../../samples/web/src/auth/return-path';
import { Config, readConfig } from '../../samples/web/src/config';
import { rawRequest, serve, until } from '../support/serve';

const demo = { username: 'demo', password: 'all-aboard' };
const checklist = '/documents/first-tram-checklist.txt';

async function visit(env: NodeJS.ProcessEnv = {}, options: AppOptions = {}) {
  const served = await serve({ ...site, ...options, overrides: [{ provide: Config, useValue: readConfig(env) }] });
  const browser = supertest.agent(served.url).accept('html');
  const logIn = (account: object = demo, path = '/login') => browser.post(path).type('form').send(account);
  return { ...served, browser, logIn };
}

describe('a stranger', () => {
  test("gets pages with helmet's headers and public files, and no session", async () => {
    const { browser } = await visit();
    for (const path of ['/', '/login', '/assets/site.css', '/board/board.js']) {
      const { headers } = await browser
        .get(path)
        .expect(200)
        .expect('Content-Security-Policy', /script-src 'self'/);
      expect(headers).not.toHaveProperty('set-cookie');
    }
  });

  test('is sent to the form from pages and files, and refused by the API', async () => {
    const { browser } = await visit();
    for (const path of ['/documents', checklist, '/documents/nope.txt']) {
      await browser.get(path).expect('Location', `/login?next=${encodeURIComponent(path)}`);
    }
    await browser
      .get('/api/lines')
      .expect(401)
      .expect('Content-Type', /problem/);
  });

  test('does not get a protected file under another spelling of its path', async () => {
    const { port } = await visit();
    const folders = { '/%64ocuments': 302, '//documents': 404, '/assets/../../documents': 400 };
    for (const [folder, status] of Object.entries(folders)) {
      expect(await rawRequest(port, `${folder}/first-tram-checklist.txt`)).toMatchObject({ status });
    }
  });
});

describe('logging in', () => {
  test('leads back to the file that was asked for, which no cache may keep', async () => {
    const { browser, logIn } = await visit();
    const { headers } = await browser.get(checklist);
    await logIn(demo, headers.location)
      .expect(303)
      .expect('Location', checklist)
      .expect('Set-Cookie', /HttpOnly; SameSite=Lax/);
    await browser
      .get(checklist)
      .expect(200, /pantograph/)
      .expect('Cache-Control', 'no-store');
  });

  test('opens every document that the page lists', async () => {
    const { browser, logIn } = await visit();
    await logIn();
    const links = (await browser.get('/documents')).text.match(/\/documents\/[^"]+/g);
    expect(links).toHaveLength(2);
    for (const link of links!) await browser.get(link).expect(200);
  });

  test.each([{ ...demo, password: 'wrong' }, { ...demo, username: 'nobody' }, {}])(
    'with %j shows one message, once, and keeps the way back',
    async (account) => {
      const { browser, logIn } = await visit();
      const form = '/login?next=%2Fdocuments';
      await logIn(account, form).expect('Location', form);
      await browser.get('/api/lines').expect(401);
      await browser.get(form).expect(/The name or the password is wrong/);
      expect((await browser.get(form)).text).not.toContain('is wrong');
    },
  );

  test('changes the id of the session, and logging out ends it', async () => {
    const { http, browser, logIn } = await visit();
    const cookieOf = ({ headers }: supertest.Response) => headers['set-cookie'][0].split(';')[0];
    const before = cookieOf(await logIn({}));
    const during = cookieOf(await logIn());
    await http.get('/api/lines').set('Cookie', before).expect(401);
    await http.get('/api/lines').set('Cookie', during).expect(200);
    await browser
      .post('/logout')
      .redirects(1)
      .expect(/You have logged out/);
    await http.get('/api/lines').set('Cookie', during).expect(401);
  });

  test('never leads to another site', async () => {
    const { browser, logIn } = await visit();
    await logIn(demo, '/login?next=//other.example').expect('Location', '/');
    await browser.get('/login?next=https://other.example').expect('Location', '/');
    const tricks = ['/\\other.example', '/\t/other.example', '\n//other.example', 'javascript:1', '', ['/a', '/b']];
    expect(new Set(tricks.map(returnPath))).toEqual(new Set(['/']));
  });

  test('is refused after ten attempts', async () => {
    const { logIn } = await visit();
    for (let attempt = 0; attempt < 10; attempt++) await logIn({}).expect(302);
    await logIn().expect(429, /Too many attempts/);
  });

  test('and every other write is refused from another origin', async () => {
    const { url, browser, logIn } = await visit();
    await logIn().set('Origin', 'https://other.example').expect(403);
    await logIn().set('Origin', url).expect(303);
    await browser.post('/logout').set('Origin', 'null').expect(403);
    await browser.patch('/api/lines/2').set('Origin', 'https://other.example').send({ notice: 'x' }).expect(403);
  });

  test('shows a name with markup in it as text', async () => {
    const { browser, logIn } = await visit({ SITE_USER: '<b>x</b>', SITE_PASSWORD: 'only for tests' });
    const { text } = await logIn({ username: '<b>x</b>', password: 'only for tests' }).redirects(1);
    expect(text).toContain('Welcome back, &lt;b&gt;x&lt;/b&gt;');
    expect((await browser.get('/documents')).text).not.toContain('<b>');
  });
});

describe('the board and its API', () => {
  test('a deep link gets the page, while a missing script and an unknown API path are 404', async () => {
    const { browser } = await visit();
    await browser.get('/board/lines/5').expect(200, /board\.js/);
    await browser.get('/board/missing.js').expect(404);
    await browser
      .get('/api/nope')
      .expect(404)
      .expect('Content-Type', /problem/);
  });

  test('a notice is validated and kept', async () => {
    const { browser, logIn } = await visit();
    await logIn();
    await browser
      .patch('/api/lines/2')
      .send({ notice: 'x'.repeat(141) })
      .expect(400);
    await browser.patch('/api/lines/3').send({ notice: 'Closed.' }).expect(404);
    await browser.patch('/api/lines/2').send({ notice: ' Closed. ', name: 'Renamed' }).expect(200);
    expect((await browser.get('/api/lines/2')).body).toMatchObject({ name: 'Harbour', notice: 'Closed.' });
  });
});

test("errors are pages for browsers and JSON for others, and a fault's cause is only in the log", async () => {
  const { app, port, http, browser, logIn, logs } = await visit();
  await browser.get('/nope').expect(404, /<h1>404/);
  await http
    .get('/nope')
    .expect(404)
    .expect('Content-Type', /problem/);
  expect((await rawRequest(port, '/%zz', { headers: ['Accept: text/html'] })).body).toContain('<h1>400');
  jest.spyOn(app.resolve(Accounts), 'verify').mockRejectedValue(new Error('the database is down'));
  expect((await logIn().expect(500, /<h1>500/)).text).not.toContain('database');
  await until(() => logs.some(({ err }) => err?.message === 'the database is down'));
});

describe('in production', () => {
  const env = {
    NODE_ENV: 'production',
    SESSION_SECRET: 'x'.repeat(32),
    SITE_USER: 'staff',
    SITE_PASSWORD: 'for tests',
  };

  test.each(['SESSION_SECRET', 'SITE_USER', 'SITE_PASSWORD'])('the site does not start without %s', (name) => {
    expect(() => readConfig({ ...env, [name]: undefined })).toThrow(name);
  });

  test('there is no demo account, and the cookie is for HTTPS only', async () => {
    const { browser, logIn } = await visit(env, { trustProxy: 'loopback' });
    expect((await browser.get('/login')).text).not.toMatch(/demo|for tests/);
    await logIn().expect('Location', '/login');
    await logIn({ username: 'staff', password: 'for tests' })
      .set('X-Forwarded-Proto', 'https')
      .expect(303)
      .expect('Set-Cookie', /^__Host-session=.*; HttpOnly; Secure; SameSite=Lax$/);
  });
});
