import supertest from 'supertest';
import { route, UnauthorizedError, type Context } from 'tramline';
import { serve } from '../support/serve';
import { noParser, parsers, placements } from './placements';

/** better-auth has only ES modules, and the compiler would turn a plain import() into require(). */
const load: (name: string) => Promise<any> = new Function('name', 'return import(name)') as never;

const ORIGIN = 'http://shop.test';
const ada = { name: 'Ada', email: 'ada@shop.test', password: 'a long password' };

async function createAuth(basePath: string) {
  const { betterAuth } = await load('better-auth');
  const { memoryAdapter } = await load('better-auth/adapters/memory');
  const { fromNodeHeaders, toNodeHandler } = await load('better-auth/node');
  const auth = betterAuth({
    baseURL: ORIGIN,
    basePath,
    secret: 'Xq3v9Lm2Rt7Yb5Nc8Kd1Fg6Hj4Pw0ZsUe',
    database: memoryAdapter({ user: [], session: [], account: [], verification: [] }),
    emailAndPassword: { enabled: true },
    telemetry: { enabled: false },
    logger: { disabled: true },
  });
  async function signedIn({ req, locals }: Context) {
    const session = await auth.api.getSession({ headers: fromNodeHeaders(req.headers) });
    if (!session) throw new UnauthorizedError();
    locals.email = session.user.email;
    return true;
  }
  return {
    handler: toNodeHandler(auth),
    me: route('GET', '/me', ({ locals }) => locals.email, { guards: [signedIn] }),
  };
}

describe.each(placements)('better-auth in $name', (placement) => {
  test.each([noParser, ...parsers])(
    'signs up, in and out, and a guard reads the session, with $name',
    async (parser) => {
      const base = `${placement.base}/auth`;
      const { handler, me } = await createAuth(base);
      const options = parser.options(placement, '/auth', handler);
      const { url } = await serve({ ...options, controllers: [...(options.controllers ?? []), me] });
      const mePath = `${options.prefix ?? ''}/me`;
      const browser = supertest.agent(url).set('Origin', ORIGIN);

      await supertest(url).post(`${base}/sign-up/email`).send(ada).expect(200);
      await browser
        .post(`${base}/sign-in/email`)
        .send({ ...ada, password: 'a wrong password' })
        .expect(401);
      await browser.get(mePath).expect(401);

      await browser.post(`${base}/sign-in/email`).send(ada).expect(200);
      await browser.get(mePath).expect(200, ada.email);
      expect((await browser.get(`${base}/get-session?disableCookieCache=true`)).body.user.name).toBe('Ada');

      await browser.post(`${base}/sign-out`).send({}).expect(200);
      await browser.get(mePath).expect(401);
    },
    120_000,
  );
});
