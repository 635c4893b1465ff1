import { Transform } from 'class-transformer';
import compression from 'compression';
import { Readable } from 'node:stream';
import {
  Controller,
  Get,
  HttpCode,
  NotFoundError,
  redirect,
  Res,
  Returns,
  route,
  sse,
  type Context,
  type HttpResponse,
  type StepOptions,
} from 'tramline';
import { serve } from '../support/serve';
import { appOf, list, object, returning, typed, union } from './declaring';

const double = jest.fn(({ value }) => value * 2);
class Item {
  id!: number;
  @Transform(double) price!: number;
  at?: Date;
}
const row = { id: 1, price: 2, secret: 's' };
const SENT = { id: 1, price: 4 };
const item = (handler: (ctx: Context) => unknown, steps: StepOptions = {}) => ({
  controllers: [route('GET', '/', handler, { returns: Item, ...steps })],
});

test('interceptors see the result after the cut, and may add to it; a transform runs once', async () => {
  const seen: unknown[] = [];
  const wrap = (name: string) => async (_ctx: Context, next: () => Promise<unknown>) => {
    seen.push(await next());
    return { [name]: seen.at(-1) };
  };
  const at = new Date(0);
  const { http } = await serve(
    item(async () => Object.assign(new Item(), row, { at }), { interceptors: [wrap('outer'), wrap('inner')] }),
  );
  double.mockClear();
  await http.get('/').expect({ outer: { inner: { ...SENT, at: at.toJSON() } } });
  expect(seen[0]).toStrictEqual({ ...SENT, at });
  expect(double).toHaveBeenCalledTimes(1);
});

test('replies, streams, bytes, strings and nothing pass as they do without a declaration', async () => {
  const { ask } = await returning(Item);
  expect(await ask(redirect('/there'))).toMatchObject({ status: 302, headers: { location: '/there' } });
  expect(await ask('text')).toMatchObject({ type: 'text/plain', text: 'text' });
  expect((await ask(Buffer.from('a'))).body).toEqual(Buffer.from('a'));
  expect((await ask(undefined)).status).toBe(204);
  expect((await ask(null)).text).toBe('null');
  const { http } = await serve(item(() => Readable.from(['a', 'b'])));
  await http.get('/').expect(200, Buffer.from('ab'));
});

describe('server events', () => {
  async function* events() {
    yield* [{ event: 'item', data: row }, 'text', { id: 1 }];
  }
  const textWith = (data: object) => `event: item\ndata: ${JSON.stringify(data)}\n\ndata: text\n\nid: 1\n\n`;
  const ID = object({ id: 'number' });

  test.each([
    ['@Returns', { returns: [Item] }, SENT],
    ['the return type', { type: union({ kind: 'events', data: ID }, list('string')) }, { id: 1 }],
    ['no type that is meant for other results', { type: union({ kind: 'reply' }, ID) }, row],
  ] as [string, Parameters<typeof appOf>[0], object][])('are cut by %s', async (_, declared, data) => {
    const { http } = await serve(appOf(declared, () => sse(events())));
    await http.get('/').expect(textWith(data));
  });
});

test('void is 204, whatever the handler has passed on, and the log says so once', async () => {
  const { ask, logs } = await typed('undefined');
  for (const value of [undefined, row, 'text']) expect(await ask(value)).toMatchObject({ status: 204, text: '' });
  expect((await ask(redirect('/'))).status).toBe(302);
  expect(logs.filter(({ level }) => level === 'warn').map(({ message }) => message)).toEqual([
    'The handler is declared void, so its result was not sent.',
  ]);
});

test('a handler that uses the response keeps its ways, and a body under its own head is cut', async () => {
  @Controller()
  class Own {
    @Get('/json') @Returns(Item) json(@Res() res: HttpResponse) {
      return res.json(row);
    }
    @Get('/later') @Returns(Item) later(@Res({ manual: true }) res: HttpResponse) {
      setImmediate(() => res.json(row));
    }
    @Get('/head') @Returns(Item) head(@Res() res: HttpResponse) {
      res.writeHead(202, { 'Content-Type': 'application/json' });
      return row;
    }
  }
  const { http, logs } = await serve({ controllers: [Own] });
  await http.get('/json').expect(row);
  await http.get('/later').expect(row);
  await http.get('/head').expect(202, SENT);
  expect(logs.filter(({ level }) => level !== 'info')).toEqual([]);
});

test('an override inherits @Returns, unless it has its own', async () => {
  class Base {
    @Get('/a') @Returns(Item) a(): object {
      return {};
    }
    @Get('/b') @Returns(Item) b(): object {
      return {};
    }
  }
  @Controller()
  class Child extends Base {
    @HttpCode(201) override a() {
      return row;
    }
    @Returns(
      class {
        id!: number;
      },
    )
    override b() {
      return row;
    }
  }
  const { http } = await serve({ controllers: [Child] });
  await http.get('/a').expect(201, SENT);
  await http.get('/b').expect({ id: 1 });
});

test('ETags, HEAD and compression work on what is sent', async () => {
  let secret = 0;
  const { http } = await serve({
    ...item(() => ({ id: 'é', secret: secret++ })),
    etag: true,
    middleware: [compression({ threshold: 0 })],
  });
  const { headers } = await http.get('/').expect('Content-Encoding', 'gzip').expect({ id: 'é' });
  await http.get('/').set('If-None-Match', headers.etag).expect(304);
  await http.head('/').expect(200).expect('Content-Length', '11').expect('ETag', headers.etag);
});

test("a filter's answer is not cut, and a filter gets an error of the cut", async () => {
  const filters = [(error: unknown) => ({ failed: (error as Error).message })];
  const fail = () => {
    throw new NotFoundError('None');
  };
  await (await serve(item(fail, { filters }))).http.get('/').expect(404, { failed: 'None' });
  const broken = () => Object.defineProperty({}, 'id', { get: fail });
  await (await serve(item(broken, { filters }))).http.get('/').expect(404, { failed: 'None' });
});

test('middleware that wraps res.json gets the cut result', async () => {
  const seen: unknown[] = [];
  const spy = (_req: unknown, res: HttpResponse, next: () => void) => {
    const json = res.json.bind(res);
    res.json = (body) => (seen.push(body), json(body));
    next();
  };
  await (await serve(item(() => row, { middleware: [spy] }))).http.get('/').expect(SENT);
  expect(seen).toEqual([SENT]);
});
