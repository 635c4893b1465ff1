import { IsInt, IsString } from 'class-validator';
import cookieParser from 'cookie-parser';
import {
  Body,
  Context,
  Controller,
  Cookie,
  Ctx,
  Delete,
  Get,
  Headers,
  HttpRequest,
  HttpResponse,
  Inject,
  Injectable,
  Int,
  Ip,
  Optional,
  Param,
  Post,
  Query,
  RawBody,
  Req,
  Res,
  ResolveParam,
  ResolvedParam,
  Unchecked,
  UploadedFile,
  UploadedFiles,
  createParamDecorator,
  token,
} from 'tramline';
import { serve } from '../support/serve';

class Ids {
  @IsInt() id!: number;
}
class Note {
  @IsString() text!: string;
}

@Injectable({ scope: 'request' })
class Basket {
  isReady = false;

  async onStart() {
    await Promise.resolve();
    this.isReady = true;
  }
}

const Missing = token<string>('missing');
const Shout = createParamDecorator((ctx, name: string, mark = '!') => `${ctx.req.get(name)}${mark}`);
const Slowly = createParamDecorator(async (ctx) => ctx.req.method);

@Controller()
class Sources {
  @Get('/headers')
  headers(
    @Headers('X-Count', { required: true }) count: number,
    @Headers('x-ids', [Int]) ids: number[],
    @Headers() all: Record<string, string>,
  ) {
    return { count, ids, raw: all['x-count'] };
  }

  @Get('/cookies')
  cookies(
    @Cookie('seen') seen: number,
    @Cookie('toString') odd: string,
    @Cookie() all: object,
    @Req() req: HttpRequest,
  ) {
    return { seen, odd: typeof odd, all, isSet: 'cookies' in req };
  }

  @Get('/all/:id')
  all(@Param() texts: Record<string, string>, @Param() ids: Ids, @Query(Unchecked) query: object) {
    return { texts, ids, query };
  }

  @Get('/plain')
  plain(
    @Ctx() ctx: Context,
    @Req() req: HttpRequest,
    @Res() res: HttpResponse,
    @Ip() ip: string,
    untouched = 'default',
  ) {
    return { isSame: ctx.req === req && ctx.res === res, ip, untouched };
  }

  @Get('/custom')
  custom(@Shout('x-word') loud: string, @Shout('x-word', '?') unsure: string, @Slowly() method: string) {
    return { loud, unsure, method };
  }

  @Get('/injected')
  injected(@Inject() basket: Basket, @Optional() @Inject(Missing) missing: string = 'none') {
    return { isReady: basket.isReady, missing };
  }

  @Get('/users/:user')
  @ResolveParam('user', async (name: string) => ({ name }))
  user(@ResolvedParam('user') user: object) {
    return user;
  }

  @Post('/required')
  required(@Body() note: Note, @RawBody() raw: Buffer) {
    return { note, raw: raw.toString() };
  }

  @Post('/optional')
  optional(@Body({ required: false }) note?: Note) {
    return { note };
  }

  @Delete('/')
  remove() {
    return 'removed';
  }

  @Post('/files')
  files(
    @UploadedFile('cover', { required: true }) cover: UploadedFile,
    @UploadedFiles('pages') pages: UploadedFile[],
    @Body() ids: Ids,
  ) {
    return { cover: cover.name, pages: pages.length, ids };
  }
}

const start = async (options = {}) => (await serve({ controllers: [Sources], ...options })).http;

test('headers are found in any case, and lists are split at commas', async () => {
  const http = await start();
  await http
    .get('/headers')
    .set('x-count', '3')
    .set('X-Ids', '1, 2,3')
    .expect(200, { count: 3, ids: [1, 2, 3], raw: '3' });
  const { body } = await http.get('/headers').expect(400);
  expect(body.errors).toEqual([{ in: 'header', path: 'X-Count', message: 'X-Count is required' }]);
});

test.each([
  ['without', []],
  ['with', [cookieParser()]],
])('cookies are read %s cookie-parser', async (_, middleware) => {
  const http = await start({ middleware });
  const expected = { seen: 2, odd: 'undefined', all: { seen: '2', name: 'Zoë' }, isSet: middleware.length > 0 };
  await http.get('/cookies').set('Cookie', 'seen=2; name=Zo%C3%AB').expect(200, expected);
  const { body } = await http.get('/cookies').set('Cookie', 'seen=often').expect(400);
  expect(body.errors[0].in).toBe('cookie');
});

test('without a name, a decorator gives all the values, checked if the type is a DTO', async () => {
  const http = await start();
  await http.get('/all/7?a[b]=1').expect(200, { texts: { id: '7' }, ids: { id: 7 }, query: { 'a[b]': '1' } });
  await http.get('/all/seven').expect(400);
});

test('the request, its parts, resolved values and providers are handed over as they are', async () => {
  const http = await start();
  await http.get('/plain').expect(200, { isSame: true, ip: '127.0.0.1', untouched: 'default' });
  await http.get('/injected').expect(200, { isReady: true, missing: 'none' });
  await http.get('/users/ada').expect(200, { name: 'ada' });
});

test('a custom decorator gets its arguments, and may be async', async () => {
  await (
    await start()
  )
    .get('/custom')
    .set('x-word', 'hey')
    .expect(200, { loud: 'hey!', unsure: 'hey?', method: 'GET' });
});

test('a body is required unless it says otherwise', async () => {
  const http = await start();
  await http
    .post('/required')
    .type('json')
    .send('{ "text": "a" }')
    .expect(200, { note: { text: 'a' }, raw: '{ "text": "a" }' });
  const { body } = await http.post('/required').type('json').expect(400);
  expect(body.errors).toEqual([{ in: 'body', path: '', message: 'the body is required' }]);
  await http.post('/optional').expect(200, {});
  await http.post('/optional').send({ text: 5 }).expect(400);
  await http.post('/optional').type('form').send('text=a').expect(415);
  await http.delete('/').type('json').expect(200, 'removed');
});

test('uploads are optional unless required, and the other fields are converted', async () => {
  const http = await start();
  await http
    .post('/files')
    .field('id', '7')
    .attach('cover', Buffer.from('x'), 'a.png')
    .expect(200, { cover: 'a.png', pages: 0, ids: { id: 7 } });
  const { body } = await http.post('/files').field('id', '7').expect(400);
  expect(body.errors).toEqual([{ in: 'body', path: 'cover', message: 'cover is required' }]);
});

test("an override keeps its ancestor's parameters, unless it has its own", async () => {
  class Base {
    @Get('/kept')
    kept(@Query('n') n: number): unknown {
      return n;
    }

    @Get('/replaced')
    replaced(@Query('n') n: number): unknown {
      return n;
    }
  }
  @Controller()
  class Child extends Base {
    override kept(n: number) {
      return n + 1;
    }

    override replaced(@Query('m') m: number) {
      return m + 1;
    }
  }
  const { http } = await serve({ controllers: [Child] });
  await http.get('/kept?n=1').expect(200, '2');
  await http.get('/replaced?n=1&m=5').expect(200, '6');
});
