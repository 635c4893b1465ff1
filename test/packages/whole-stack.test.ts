import { json } from 'body-parser';
import compression from 'compression';
import flash from 'connect-flash';
import cookieParser from 'cookie-parser';
import cors from 'cors';
import { rateLimit } from 'express-rate-limit';
import session from 'express-session';
import { query } from 'express-validator';
import helmet from 'helmet';
import methodOverride from 'method-override';
import morgan from 'morgan';
import multer from 'multer';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Passport } from 'passport';
import { Strategy as LocalStrategy } from 'passport-local';
import { pinoHttp } from 'pino-http';
import serveStatic from 'serve-static';
import supertest, { type Response } from 'supertest';
import {
  ConflictError,
  Controller,
  Get,
  Header,
  Injectable,
  Post,
  RequestContext,
  Skip,
  UseMiddleware,
  file,
  redirect,
  route,
  sse,
  type Context,
} from 'tramline';
import { gate, serve, until } from '../support/serve';

const secret = 'only for tests';
const publicFolder = join(__dirname, 'fixtures/public');
const lines = Array.from({ length: 20 }, (_, index) => `${index},`.repeat(10_000));

const passport = new Passport();
passport.use(new LocalStrategy((name, _password, done) => setImmediate(done, null, name)));
passport.serializeUser((name, done) => done(null, name));
passport.deserializeUser((name: string, done) => setImmediate(done, null, name));

const signedIn = ({ req }: Context) => req.isAuthenticated();

@Injectable()
class Audit {
  constructor(private readonly request: RequestContext) {}

  async entry() {
    await nextTurn();
    const req = this.request.current()?.req;
    return { user: req?.user, tag: req?.query.tag, file: req?.file?.originalname };
  }
}

@Controller()
class Site {
  constructor(private readonly audit: Audit) {}

  @Post('/login') @Skip(signedIn) @UseMiddleware(passport.authenticate('local')) logIn() {
    return redirect('/entry', 303);
  }
  @Post('/entry') @UseMiddleware(multer().single('photo'), query('tag').trim()) entry() {
    return this.audit.entry();
  }
  @Get('/export') @Header('Content-Type', 'text/csv') export() {
    return Readable.from(lines);
  }
  @Get('/rows') rows() {
    return lines;
  }
  @Get('/file') file() {
    return file('lines/7.txt', { root: publicFolder });
  }
  @Get('/conflict') conflict() {
    throw new ConflictError('The stop exists.');
  }
  @Get('/broken') async broken() {
    throw new Error('boom');
  }
}

async function serveStack(...more: ReturnType<typeof route>[]) {
  const access: string[] = [];
  const pinoLines: string[] = [];
  const served = await serve({
    middleware: [
      pinoHttp({}, { write: (line) => void pinoLines.push(line) }),
      morgan(':method :url :status', { stream: { write: (line) => void access.push(line.trim()) } }),
      helmet(),
      cors(),
      compression({ threshold: 0 }),
      rateLimit({ limit: 1000 }),
      serveStatic(publicFolder),
      json(),
      methodOverride(),
      cookieParser(secret),
      session({ secret, resave: false, saveUninitialized: false, rolling: true }),
      flash(),
      passport.session(),
    ],
    guards: [signedIn],
    controllers: [Site, ...more],
  });
  async function logIn(username: string) {
    const browser = supertest.agent(served.url);
    await browser.post('/login').send({ username, password: 'any' }).expect(303);
    return browser;
  }
  return { ...served, access, pinoLines, logIn };
}

function expectMarksOfStack({ headers }: Response) {
  expect(headers).toMatchObject({
    'x-content-type-options': 'nosniff',
    'access-control-allow-origin': '*',
    'x-ratelimit-limit': '1000',
    'set-cookie': [expect.stringMatching(/^connect\.sid=/)],
  });
}

test('RequestContext comes through the stack and an upload, for each of 20 users at once', async () => {
  const { logIn } = await serveStack();
  const names = Array.from({ length: 20 }, (_, index) => `user-${index}`);
  const entries = names.map(async (name) => {
    const browser = await logIn(name);
    return (await browser.post(`/entry?tag=+${name}`).attach('photo', Buffer.alloc(100_000), name)).body;
  });
  expect(await Promise.all(entries)).toEqual(names.map((name) => ({ user: name, tag: name, file: name })));
});

test.each([
  ['data', '/rows', 200, JSON.stringify(lines)],
  ['a stream', '/export', 200, lines.join('')],
  ['a file', '/file', 200, 'Harbour to Hill\n'],
  ['an HttpError', '/conflict', 409, 'The stop exists.'],
  ['a fault', '/broken', 500, 'Internal Server Error'],
  ['an unknown path', '/nope', 404, 'Not Found'],
])('%s arrives compressed, with the session and every header; HEAD agrees; both are logged', async (...row) => {
  const [, path, status, content] = row;
  const { logIn, access, pinoLines } = await serveStack();
  const browser = await logIn('driver');

  const got = await browser.get(path).expect(status).expect('Content-Encoding', 'gzip');
  expect(got.text.includes(content)).toBe(true);
  expectMarksOfStack(got);
  expectMarksOfStack(await browser.head(path).expect(status).expect('Content-Type', got.headers['content-type']));

  await until(() => access.length === 3 && pinoLines.length === 3);
  expect(access).toEqual(['POST /login 303', `GET ${path} ${status}`, `HEAD ${path} ${status}`]);
  expect(pinoLines.map((line) => JSON.parse(line).res.statusCode)).toEqual([303, status, status]);
});

test('a stranger gets the public files, and is refused the rest', async () => {
  const { http } = await serveStack();
  await http.get('/lines/7.txt').expect(200, 'Harbour to Hill\n');
  await http.get('/rows').expect(403).expect('X-Content-Type-Options', 'nosniff');
});

test('what a handler put in the session before it threw is saved', async () => {
  const { logIn } = await serveStack(
    route('POST', '/notes', ({ req }) => (req.flash('error', 'Not saved.'), Promise.reject(new ConflictError()))),
    route('GET', '/notes', ({ req }) => req.flash('error')),
  );
  const browser = await logIn('driver');
  await browser.post('/notes').expect(409);
  await browser.get('/notes').expect(['Not saved.']);
});

test('an event reaches the client while its stream is still open', async () => {
  const finish = gate();
  async function* departures() {
    yield { data: 'line 7' };
    await finish.opened;
  }
  const { url } = await serveStack(route('GET', '/events', () => sse(departures()), { skip: [signedIn] }));
  let received = '';
  for await (const text of (await fetch(`${url}/events`)).body!.pipeThrough(new TextDecoderStream())) {
    received += text;
    if (received.includes('line 7')) finish.open();
  }
  expect(received).toContain('data: line 7\n\n');
});

test('a stream that fails midway cuts the connection, and is not passed off as whole', async () => {
  const fail = gate();
  async function* rows() {
    yield 'first';
    await fail.opened;
    throw new Error('the disk is gone');
  }
  const csv = route('GET', '/half', ({ res }) => (res.type('csv'), Readable.from(rows())), { skip: [signedIn] });
  const { url, logs } = await serveStack(csv);
  const answer = await fetch(`${url}/half`);
  fail.open();
  await expect(answer.text()).rejects.toThrow();
  expect(logs).toMatchObject([{ level: 'error', err: { message: 'the disk is gone' } }]);
});
