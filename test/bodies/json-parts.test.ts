import { Transform, Type } from 'class-transformer';
import { IsInt, IsObject, IsOptional, IsString, ValidateNested } from 'class-validator';
import { readFileSync } from 'node:fs';
import {
  Body,
  BodyOptions,
  Controller,
  Post,
  Unchecked,
  UploadedFile,
  forward,
  type AppOptions,
  type StoredFile,
} from 'tramline';
import * as v from 'valibot';
import { z } from 'zod';
import { serve } from '../support/serve';
import { JSON_TYPE, post } from './echo';
import { MULTIPART_TYPE, fieldPart, filePart, multipart } from './multipart';

class Line {
  @IsString() sku!: string;
  @IsInt() count!: number;
}

class Order {
  @IsOptional() @ValidateNested() @Type(() => Line) line?: Line;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Line) lines?: Line[];
  @IsOptional() @ValidateNested() @Type((_options) => Line) picked?: object;
  @IsOptional() @IsString({ each: true }) tags?: string[];
  @IsOptional() @IsObject() extra?: object;
  @IsOptional() @IsString() note?: string;
  @IsOptional() @IsObject() @Transform(({ value }) => JSON.parse(value), { toClassOnly: true }) parsed?: object;
}

const schema = z.object({
  line: z.object({ count: z.number() }).meta({ id: 'Line' }).optional(),
  counts: z.array(z.number()).optional(),
  note: z.string().optional(),
});

@Controller()
class Orders {
  @Post('/dto')
  dto(@Body() body: Order, @UploadedFile('file') file?: StoredFile) {
    return { body, file: file && readFileSync(file.path, 'utf8') };
  }

  @Post('/schema')
  schema(@Body(schema) body: unknown, @UploadedFile('file') _file?: StoredFile) {
    return { body };
  }

  @Post('/valibot')
  valibot(
    @Body(v.object({ line: v.object({ count: v.number() }) })) body: unknown,
    @UploadedFile('file') _file?: StoredFile,
  ) {
    return { body };
  }

  @Post('/unchecked')
  unchecked(@Body(Unchecked) body: unknown, @UploadedFile('file') _file?: StoredFile) {
    return { body };
  }

  @Post('/accepting')
  @BodyOptions({ accept: ['multipart'] })
  accepting(@Body(Unchecked) body: unknown) {
    return { body };
  }

  @Post('/forwards')
  forwards(@UploadedFile('file') _file?: StoredFile) {
    return forward('/dto');
  }
}

async function serveOrders(options?: AppOptions) {
  const { url } = await serve({ controllers: [Orders], ...options });
  const send = async (path: string, ...parts: Buffer[]) =>
    (await post(url + path, MULTIPART_TYPE, multipart(...parts))).json;
  return { url, send };
}

const line = { sku: 'a', count: 1 };
const plain = (name: string, text: string) => fieldPart(name, text, JSON_TYPE);

describe.each([
  ['no file name', plain],
  ['the file name of a Blob', (name: string, text: string) => filePart(name, 'blob', text, JSON_TYPE)],
  ['a file name', (name: string, text: string) => filePart(name, 'a.json', text, 'application/ld+json; charset=utf-8')],
])('a JSON part with %s', (_, part) => {
  const json = (name: string, value: unknown) => part(name, JSON.stringify(value));

  test.each([
    { line, lines: [line, line], tags: ['a', 'b'], extra: { a: [null] }, picked: line },
    { lines: [line], tags: ['a'] },
    { lines: [], tags: [], line: null },
  ])('gives %j', async (body) => {
    const { send } = await serveOrders();
    const parts = Object.entries(body).map(([name, value]) => json(name, value));
    expect(await send('/dto', ...parts, filePart('file', 'a.txt', 'x'))).toEqual({ body, file: 'x' });
  });

  test.each([[[]], [[line]]])('keeps the list %j beside a name with brackets', async (lines) => {
    const { send } = await serveOrders();
    expect((await send('/dto', json('lines', lines), fieldPart('tags[]', 'a'))).body).toEqual({ lines, tags: ['a'] });
  });

  test('may be one element of a list', async () => {
    const { send } = await serveOrders();
    expect((await send('/dto', json('lines', line))).body).toEqual({ lines: [line] });
    for (const names of [
      ['lines', 'lines'],
      ['lines[]', 'lines[]'],
      ['lines[0]', 'lines[1]'],
    ]) {
      expect((await send('/dto', ...names.map((name) => json(name, line)))).body).toEqual({ lines: [line, line] });
    }
  });

  test('is validated, by a DTO or a schema', async () => {
    const { send } = await serveOrders();
    expect((await send('/dto', json('line', { ...line, role: 'admin' }))).body).toEqual({ line });
    expect((await send('/dto', json('lines', [{ sku: 'a' }]))).errors[0].path).toBe('lines[0].count');
    const body = { line: { count: 1 }, counts: [2] };
    expect(await send('/schema', json('line', body.line), json('counts', body.counts))).toEqual({ body });
    expect((await send('/valibot', json('line', body.line))).body).toEqual({ line: body.line });
  });

  test.each([
    ['{"a":', /"extra".*not valid JSON at line 1, column 6/],
    ['{"a":{"__proto__":{}}}', /"extra".*__proto__/],
    ['{"a":{"b":{"c":1}}}', /"extra".*nested/],
  ])('is named if it holds %s', async (text, detail) => {
    const { send } = await serveOrders({ limits: { depth: 3 } });
    expect(await send('/dto', part('extra', text))).toMatchObject({
      status: 400,
      detail: expect.stringMatching(detail),
    });
  });

  test("counts toward the body's limit", async () => {
    const { send } = await serveOrders({ limits: { body: 20 } });
    expect((await send('/dto', json('extra', { a: 'x'.repeat(20) }))).status).toBe(413);
  });
});

test("a browser's FormData can send both a value and a JSON file", async () => {
  const { url } = await serveOrders();
  const form = new FormData();
  form.append('line', new Blob([JSON.stringify(line)], { type: JSON_TYPE }));
  form.append('file', new Blob(['{not parsed'], { type: JSON_TYPE }));
  const response = await fetch(`${url}/dto`, { method: 'POST', body: form });
  expect(await response.json()).toEqual({ body: { line }, file: '{not parsed' });
});

test('a JSON file in a field that nothing declares is refused, not lost', async () => {
  const { send } = await serveOrders();
  expect((await send('/dto', filePart('fiel', 'a.json', '{}', JSON_TYPE))).errors).toMatchObject([{ path: 'fiel' }]);
});

test.each(['plain words', '{"a":1}', '"quoted"', '[1'])('a field that takes text gets %s as sent', async (note) => {
  const { send } = await serveOrders();
  for (const path of ['/dto', '/schema', '/unchecked']) {
    expect((await send(path, plain('note', note))).body).toEqual({ note });
  }
});

test('a transform that parses the text still gets text, and a list of strings still takes words', async () => {
  const { send } = await serveOrders();
  const answer = await send('/dto', plain('parsed', '{"a":1}'), plain('tags', 'a'), plain('tags', 'b'));
  expect(answer).toEqual({ body: { parsed: { a: 1 }, tags: ['a', 'b'] } });
});

test('where no type is declared, a part is parsed if it is a Blob or the route accepts multipart', async () => {
  const { send } = await serveOrders();
  expect((await send('/unchecked', filePart('a', 'blob', '[1]', JSON_TYPE))).body).toEqual({ a: [1] });
  expect((await send('/accepting', plain('a', '[1]'), fieldPart('b', '[1]'))).body).toEqual({ a: [1], b: '[1]' });
});

test('after a forward, the types of the new route decide', async () => {
  const { send } = await serveOrders();
  expect((await send('/forwards', plain('line', JSON.stringify(line)))).body).toEqual({ line });
});
