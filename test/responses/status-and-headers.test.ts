import { Controller, Ctx, Get, Header, HttpCode, NotFoundError, Query, type Context } from 'tramline';
import { serve } from '../support/serve';

@Controller()
class Pages {
  @Get('/created')
  @HttpCode(201)
  @Header('Cache-Control', 'max-age=60')
  created(@Ctx() { res }: Context, @Query('then') then?: string) {
    if (then === 'throw') throw new NotFoundError();
    if (then === 'change') res.status(202).set('Cache-Control', 'no-store');
    return then === 'nothing' ? undefined : { id: 1 };
  }

  @Get('/html')
  @Header('Content-Type', 'text/html')
  html() {
    return '<p>é</p>';
  }

  @Get('/latin')
  @Header('Content-Type', 'text/csv; charset=iso-8859-1; header=present')
  latin() {
    return 'é';
  }

  @Get('/api')
  @Header('Content-Type', 'application/vnd.api+json')
  api() {
    return { data: [] };
  }
}

test('@HttpCode and @Header set defaults that the handler can change', async () => {
  const { http } = await serve({ controllers: [Pages] });
  await http.get('/created').expect('Cache-Control', 'max-age=60').expect(201, { id: 1 });
  await http.get('/created?then=nothing').expect(201, '');
  await http.get('/created?then=change').expect('Cache-Control', 'no-store').expect(202);
});

test('an error does not carry them', async () => {
  const { http } = await serve({ controllers: [Pages] });
  const { headers } = await http.get('/created?then=throw').expect(404);
  expect(headers['cache-control']).toBeUndefined();
});

test("a route's own type is kept, and says how text was written", async () => {
  const { http } = await serve({ controllers: [Pages] });
  await http.get('/html').expect('Content-Type', 'text/html; charset=utf-8').expect('<p>é</p>');
  await http.get('/latin').expect('Content-Type', 'text/csv; header=present; charset=utf-8');
  await http.get('/api').expect('Content-Type', 'application/vnd.api+json');
});
