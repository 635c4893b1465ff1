import { json, raw, urlencoded } from 'body-parser';
import multer from 'multer';
import { gzipSync } from 'node:zlib';
import {
  Body,
  BodyOptions,
  Controller,
  Post,
  RawBody,
  Unchecked,
  UseMiddleware,
  bodyParser,
  type HttpRequest,
  type HttpResponse,
  type NextFunction,
} from 'tramline';
import { serve } from '../support/serve';
import { FORM_TYPE, JSON_TYPE, post } from './echo';
import { MULTIPART_TYPE, fieldPart, multipart } from './multipart';

@Controller()
class Hooks {
  @Post('/raw')
  @BodyOptions({ limit: 32 })
  raw(@RawBody() bytes: Buffer) {
    return { hex: bytes.toString('hex') };
  }

  @Post('/both')
  both(@RawBody() bytes: Buffer, @Body(Unchecked) body: unknown) {
    return { text: bytes.toString(), body };
  }

  @Post('/late')
  @UseMiddleware(json(), multer().none())
  @BodyOptions({ accept: ['json', 'form'] })
  late(@Body(Unchecked) body: unknown) {
    return { body };
  }

  @Post('/plain')
  plain(@Body(Unchecked) body: unknown) {
    return { body };
  }
}

describe('@RawBody', () => {
  test.each([JSON_TYPE, 'application/x-protobuf', MULTIPART_TYPE, 'text/plain; charset=klingon', undefined])(
    'gives the exact bytes of %s, although they do not parse',
    async (type) => {
      const { url } = await serve({ controllers: [Hooks] });
      expect((await post(`${url}/raw`, type, Buffer.of(0xef, 0xbb, 0xbf, 0x7b, 0xff))).json).toEqual({
        hex: 'efbbbf7bff',
      });
    },
  );

  test('is decompressed, limited, and empty without a body', async () => {
    const { url } = await serve({ controllers: [Hooks] });
    expect((await post(`${url}/raw`, 'a/b', gzipSync('A'), { 'content-encoding': 'gzip' })).json).toEqual({
      hex: '41',
    });
    expect((await post(`${url}/raw`, 'a/b', Buffer.alloc(33))).status).toBe(413);
    expect((await post(`${url}/raw`, 'a/b', '')).json).toEqual({ hex: '' });
  });

  test('beside @Body, the body must parse', async () => {
    const { url } = await serve({ controllers: [Hooks] });
    expect((await post(`${url}/both`, JSON_TYPE, '{ "a" : 1 }')).json).toEqual({ text: '{ "a" : 1 }', body: { a: 1 } });
    expect((await post(`${url}/both`, JSON_TYPE, '{')).json.detail).toContain('not valid JSON');
  });

  test('explains itself when another parser has taken the bytes', async () => {
    const { url, logs } = await serve({ controllers: [Hooks], middleware: [json()] });
    expect((await post(`${url}/raw`, JSON_TYPE, '{}')).status).toBe(500);
    expect(logs.at(-1)!.err.message).toContain('an earlier step has read the body');
  });
});

test('one route can have a parser of its own', async () => {
  @Controller()
  class Own {
    @Post('/own')
    @BodyOptions({ parse: false })
    @UseMiddleware(raw({ type: '*/*' }))
    own(@Body(Unchecked) body: Buffer) {
      return { text: body.toString() };
    }
  }
  const { url } = await serve({ controllers: [Hooks, Own], middleware: [bodyParser()] });
  expect((await post(`${url}/own`, JSON_TYPE, '{oops')).json).toEqual({ text: '{oops' });
  expect((await post(`${url}/plain`, JSON_TYPE, '{oops')).status).toBe(400);
});

test('the body of an earlier parser is kept, and still held to accept', async () => {
  const reviver = (_key: string, value: unknown) => (value === 1 ? 'one' : value);
  const { url } = await serve({ controllers: [Hooks], middleware: [json({ reviver }), urlencoded(), multer().none()] });
  expect((await post(`${url}/plain`, JSON_TYPE, '{"a":1}')).json).toEqual({ body: { a: 'one' } });
  expect((await post(`${url}/plain`, FORM_TYPE, 'a=1')).status).toBe(415);
  expect((await post(`${url}/plain`, MULTIPART_TYPE, multipart(fieldPart('a', '1')))).status).toBe(415);
});

test('a later body-parser stands aside, and a later multer gets its stream', async () => {
  const { url } = await serve({ controllers: [Hooks] });
  expect((await post(`${url}/late`, JSON_TYPE, '{"a":1}')).json).toEqual({ body: { a: 1 } });
  expect((await post(`${url}/late`, MULTIPART_TYPE, multipart(fieldPart('a', '1')))).json).toEqual({
    body: { a: '1' },
  });
});

test("bodyParser() reads for app middleware, under the route's options", async () => {
  const wrap = (req: HttpRequest, _res: HttpResponse, next: NextFunction) => {
    req.body = { wrapped: req.body };
    next();
  };
  const { url } = await serve({ controllers: [Hooks], middleware: [bodyParser(), wrap] });
  expect((await post(`${url}/both`, JSON_TYPE, '[1]')).json).toEqual({ text: '[1]', body: { wrapped: [1] } });
  expect((await post(`${url}/raw`, JSON_TYPE, ' '.repeat(33))).status).toBe(413);
  expect((await post(`${url}/nowhere`, JSON_TYPE, '{}')).status).toBe(404);
});

test('a stream that middleware has paused, or set to text, is still read', async () => {
  const meddle = (req: HttpRequest, _res: HttpResponse, next: NextFunction) => {
    req.setEncoding('utf8').pause();
    setImmediate(next);
  };
  const { url } = await serve({ controllers: [Hooks], middleware: [meddle] });
  expect((await post(`${url}/plain`, JSON_TYPE, '"é"')).json).toEqual({ body: 'é' });
});
