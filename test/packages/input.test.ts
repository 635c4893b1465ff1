import { json, raw, urlencoded } from 'body-parser';
import { IsInt, IsString } from 'class-validator';
import { body, query, validationResult } from 'express-validator';
import methodOverride from 'method-override';
import multer from 'multer';
import {
  Body,
  BodyOptions,
  Context,
  Controller,
  Ctx,
  Get,
  PayloadTooLargeError,
  Post,
  Query,
  Unchecked,
  UseFilters,
  UseMiddleware,
  bodyParser,
  route,
} from 'tramline';
import { serve } from '../support/serve';

describe('express-validator', () => {
  @Controller()
  class Search {
    @Get()
    @UseMiddleware(query('text').trim().toLowerCase(), query('page').default('1').toInt())
    find(@Ctx() ctx: Context, @Query('text') text: string, @Query('page') page: number) {
      return { query: ctx.query, text, page };
    }

    @Post()
    @UseMiddleware([body('email').isEmail(), body('name').trim()])
    subscribe(@Ctx() { req }: Context, @Body(Unchecked) fields: unknown) {
      return { fields, wrong: Object.keys(validationResult(req).mapped()) };
    }
  }

  test("its sanitizers' changes to req.query last, and reach @Query", async () => {
    const { http } = await serve({ controllers: [Search] });
    await http.get('/?text=+TRAM+').expect({ query: { text: 'tram', page: 1 }, text: 'tram', page: 1 });
  });

  test('checks and cleans the body that was read before it', async () => {
    const { http } = await serve({ controllers: [Search] });
    await http
      .post('/')
      .send({ email: 'nope', name: ' depot ' })
      .expect({ fields: { email: 'nope', name: 'depot' }, wrong: ['email'] });
  });
});

describe('multer', () => {
  class Caption {
    @IsString() title!: string;
    @IsInt() year!: number;
  }

  const tooLarge = (error: unknown) => {
    throw error instanceof multer.MulterError ? new PayloadTooLargeError(error.message) : error;
  };

  @Controller()
  class Photos {
    @Post()
    @BodyOptions({ accept: ['form'] })
    @UseMiddleware(multer({ limits: { fileSize: 100 } }).single('photo'))
    @UseFilters(tooLarge)
    add(@Ctx() { req }: Context, @Body() caption: Caption) {
      return { caption, name: req.file?.originalname, bytes: req.file?.buffer.toString() };
    }
  }

  async function upload(year: string, bytes: string) {
    const { http } = await serve({ controllers: [Photos] });
    return http.post('/').field({ title: 'Depot', year }).attach('photo', Buffer.from(bytes), 'depot.png');
  }

  test('takes the file, and its text fields reach @Body converted', async () => {
    const { body } = await upload('1925', 'pixels');
    expect(body).toEqual({ caption: { title: 'Depot', year: 1925 }, name: 'depot.png', bytes: 'pixels' });
  });

  test('its text fields are validated', async () => {
    expect(await upload('long ago', 'pixels')).toMatchObject({ status: 400, body: { errors: [{ path: 'year' }] } });
  });

  test('its error reaches a filter', async () => {
    expect(await upload('1925', 'x'.repeat(101))).toMatchObject({ status: 413, body: { detail: 'File too large' } });
  });
});

describe('body-parser', () => {
  const echo = route('POST', '/', (ctx) => ctx.body);

  test('at app level reads first, and its result and its errors stand', async () => {
    const middleware = [urlencoded({ extended: true }), json({ limit: 20 })];
    const { http } = await serve({ middleware, controllers: [echo] });
    await http
      .post('/')
      .send('stop[name]=Depot')
      .expect({ stop: { name: 'Depot' } });
    await http.post('/').type('json').send('{').expect(400);
    await http
      .post('/')
      .send({ text: 'x'.repeat(20) })
      .expect(413);
  });

  @Controller()
  @UseMiddleware(json({ reviver: (_key, value) => (typeof value === 'string' ? value.toUpperCase() : value) }))
  class Parsed {
    @Post('/late')
    late(@Body(Unchecked) fields: unknown) {
      return fields;
    }

    @Post('/own')
    @BodyOptions({ parse: false })
    own(@Body(Unchecked) fields: unknown) {
      return fields;
    }

    @Post('/image')
    @UseMiddleware(raw({ type: 'image/*' }))
    image(@Ctx() ctx: Context) {
      return ctx.body;
    }
  }

  test('on a controller stands aside for a body that has been read, and reads it under parse: false', async () => {
    const { http } = await serve({ controllers: [Parsed] });
    await http.post('/late').send({ name: 'depot' }).expect({ name: 'depot' });
    await http.post('/own').send({ name: 'depot' }).expect({ name: 'DEPOT' });
  });

  test('gets the stream of a type that is not read by default', async () => {
    const { http } = await serve({ controllers: [Parsed] });
    const bytes = Buffer.from([0, 255, 1]);
    await http.post('/image').type('png').send(bytes).expect(200, bytes);
  });
});

describe('method-override', () => {
  const controllers = [
    route('POST', '/stops/:id', () => 'posted'),
    route('DELETE', '/stops/:id', ({ params, body }) => ({ deleted: params.id, body })),
    route('PUT', '/stops/:id', () => 'replaced', { guards: [() => false] }),
  ];

  test("by a header or the query leads to the other verb's route, and through its guards", async () => {
    const middleware = [methodOverride('X-HTTP-Method-Override'), methodOverride('_method')];
    const { http } = await serve({ middleware, controllers });
    await http.post('/stops/7').expect('posted');
    await http.post('/stops/7').set('X-HTTP-Method-Override', 'DELETE').expect({ deleted: '7' });
    await http.post('/stops/7?_method=put').expect(403);
    await http.post('/stops/7?_method=PATCH').expect(405);
  });

  test('after bodyParser() goes by a field of the form, also where the path has no POST route', async () => {
    const middleware = [bodyParser(), methodOverride((req) => req.body?._method)];
    const { http } = await serve({ middleware, controllers: controllers.slice(1) });
    await http
      .post('/stops/7')
      .send('_method=DELETE&why=closed')
      .expect({ deleted: '7', body: { _method: 'DELETE', why: 'closed' } });
  });
});
