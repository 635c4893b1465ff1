import {
  ConflictError,
  Controller,
  Ctx,
  Get,
  Header,
  HttpCode,
  forward,
  redirect,
  type Context,
  type Middleware,
} from 'tramline';
import { serve } from '../support/serve';

const earlier: Middleware['use'] = (_req, res, next) => {
  res.vary('Origin').set('Set-Cookie', 'a=1').set('Cache-Control', 'no-store');
  next();
};

@Controller()
class Pages {
  @Get('/lists')
  @Header('Vary', 'Origin, Cookie')
  @Header('Set-Cookie', 'b=2')
  @Header('Link', '</a>; rel=next')
  @Header('Link', '</b>; rel=prev')
  @Header('Cache-Control', 'max-age=60')
  lists(@Ctx() { res, query }: Context) {
    res.vary('Accept').appendHeader('Set-Cookie', 'c=3');
    if (query.then === 'throw') throw new ConflictError();
    return query.then === 'forward' ? forward('/moved') : 'ok';
  }

  @Get('/moved')
  @HttpCode(301)
  moved(@Ctx() { query }: Context) {
    return redirect('/new', query.own ? 307 : undefined);
  }
}

const start = () => serve({ controllers: [Pages], middleware: [earlier] });

test('@Header adds to a list, and replaces any other value', async () => {
  const { http } = await start();
  expect((await http.get('/lists')).headers).toMatchObject({
    vary: 'Origin, Cookie, Accept',
    'set-cookie': ['a=1', 'b=2', 'c=3'],
    link: '</a>; rel=next, </b>; rel=prev',
    'cache-control': 'max-age=60',
  });
});

test.each(['throw', 'forward'])("a %s drops exactly the route's own values", async (then) => {
  const { http } = await start();
  const { headers } = await http.get(`/lists?then=${then}`);
  expect(headers).toMatchObject({ vary: 'Origin, Accept', 'set-cookie': ['a=1', 'c=3'], 'cache-control': 'no-store' });
  expect(headers.link).toBeUndefined();
});

test("@HttpCode is a redirect's default status", async () => {
  const { http } = await start();
  await http.get('/moved').expect(301);
  await http.get('/moved?own=1').expect(307);
});
