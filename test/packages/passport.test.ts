import flash from 'connect-flash';
import session from 'express-session';
import { sign } from 'jsonwebtoken';
import { Passport } from 'passport';
import { ExtractJwt, Strategy as JwtStrategy } from 'passport-jwt';
import { Strategy as LocalStrategy } from 'passport-local';
import supertest from 'supertest';
import { Context, Controller, Ctx, Get, Post, UseGuards, UseMiddleware, group, redirect, route } from 'tramline';
import { serve } from '../support/serve';

const secret = 'only for tests';

describe('passport-local', () => {
  const passport = new Passport();
  passport.use(
    new LocalStrategy((name, password, done) => {
      if (name === 'crash') done(new Error('the directory is down'));
      else done(null, password === 'right' && { name }, { message: 'Wrong password.' });
    }),
  );
  passport.serializeUser((user, done) => done(null, user));
  passport.deserializeUser((user: Express.User, done) => done(null, user));

  @Controller()
  class Account {
    @Get('/login')
    form(@Ctx() { req }: Context) {
      return req.flash('error');
    }

    @Post('/login')
    @UseMiddleware(passport.authenticate('local', { failureRedirect: '/login', failureFlash: true }))
    logIn() {
      return redirect('/me', 303);
    }

    @Post('/logout')
    logOut(@Ctx() { req }: Context) {
      return new Promise((done) => req.logout(done));
    }

    @Get('/me')
    @UseGuards(({ req }) => req.isAuthenticated() || redirect('/login'))
    me(@Ctx() { req }: Context) {
      return req.user;
    }
  }

  async function visit() {
    const middleware = [session({ secret, resave: false, saveUninitialized: true }), flash(), passport.session()];
    const browser = supertest.agent((await serve({ middleware, controllers: [Account] })).url);
    const logIn = (username: string, password: string) =>
      browser.post('/login').type('form').send({ username, password });
    return { browser, logIn };
  }

  test('logs in from a form, redirects, and keeps the user in a new session until logout', async () => {
    const { browser, logIn } = await visit();
    const before = await browser.get('/me').expect(302).expect('Location', '/login');
    const after = await logIn('driver', 'right').expect(303).expect('Location', '/me');
    expect(after.headers['set-cookie']).toHaveLength(1);
    expect(after.headers['set-cookie']).not.toEqual(before.headers['set-cookie']);
    await browser.get('/me').expect({ name: 'driver' });
    await browser.post('/logout').expect(204);
    await browser.get('/me').expect(302);
  });

  test('sends a wrong password back to the form with a flash message, and the handler does not run', async () => {
    const { browser, logIn } = await visit();
    await logIn('driver', 'wrong').expect(302).expect('Location', '/login');
    await browser.get('/login').expect(['Wrong password.']);
    await browser.get('/me').expect(302);
  });

  test("a strategy's error is a 500", async () => {
    const { logIn } = await visit();
    await logIn('crash', 'right')
      .expect(500)
      .expect('Content-Type', /problem/);
  });
});

describe('passport-jwt', () => {
  const passport = new Passport();
  const jwtFromRequest = ExtractJwt.fromAuthHeaderAsBearerToken();
  passport.use(new JwtStrategy({ secretOrKey: secret, jwtFromRequest }, ({ sub }, done) => done(null, { name: sub })));

  const me = route('GET', '/me', ({ req }) => req.user ?? 'nobody');
  const api = (failWithError: boolean) =>
    group({
      path: '/api',
      middleware: [passport.authenticate('jwt', { session: false, failWithError })],
      controllers: [me],
    });

  test('on one group takes only a token with the right signature, and leaves other routes open', async () => {
    const { http } = await serve({ controllers: [api(false), me] });
    const signedWith = (key: string) => http.get('/api/me').auth(sign({ sub: 'driver' }, key), { type: 'bearer' });
    await signedWith(secret).expect({ name: 'driver' });
    await signedWith('another key').expect(401);
    await http.get('/api/me').expect(401);
    await http.get('/me').expect(200, 'nobody');
    await http.get('/api/nope').expect(404);
  });

  test('with failWithError its refusal is a problem like any other', async () => {
    const { http } = await serve({ controllers: [api(true)] });
    await http
      .get('/api/me')
      .expect(401)
      .expect('Content-Type', /problem/);
  });
});
