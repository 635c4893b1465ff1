import { urlencoded } from 'body-parser';
import { IsOptional, IsString } from 'class-validator';
import {
  Body,
  BodyOptions,
  Controller,
  Post,
  RawBody,
  Unchecked,
  UploadedFile,
  type AppOptions,
  type HttpRequest,
  type HttpResponse,
  type NextFunction,
} from 'tramline';
import { serve } from '../support/serve';
import { FORM_TYPE, post } from './echo';

class Search {
  @IsOptional() @IsString() s?: string;
}

@Controller()
class Searches {
  @Post('/json') json(@Body() _search: Search) {}

  @Post('/both')
  @BodyOptions({ accept: ['json', 'form'] })
  both(@Body() search: Search) {
    return search;
  }

  @Post('/form')
  @BodyOptions({ accept: ['form'] })
  form(@Body(Unchecked) fields: unknown) {
    return fields;
  }

  @Post('/upload') upload(@Body() _search: Search, @UploadedFile('file') _file: object) {}
  @Post('/raw') raw(@RawBody() _bytes: Buffer) {}
  @Post('/unread') unread() {}
}

async function send(path: string, type: string | undefined, body: string, options?: AppOptions) {
  const { url } = await serve({ controllers: [Searches], ...options });
  return post(url + path, type, body);
}

const ADVICE = { status: 415, detail: expect.stringContaining('`Content-Type: application/json`') };

test.each([
  ['an object', '{"s":"a"}'],
  ['an empty object', '{}'],
  ['a list', '[1, 2]'],
  ['a list of objects', '[{"s":"a"}]'],
  ['a file with a mark and line breaks', '\ufeff\n{\n  "s": "a"\n}\n'],
  ["JSON with a form's signs", '{"s":"https://a.example/?b=c&d=e+f"}'],
  ['JSON with what is no escape in a form', '{"s":"100%ee"}'],
  ['JSON with more brackets than a form may have', JSON.stringify(Array(100).fill([1]))],
  ['JSON with a mistake', '{"s":"a",}'],
  ['JSON that a shell has changed', '{s:a}'],
])('%s under the type of a form, or under none, is told the type to send', async (_, text) => {
  for (const path of ['/json', '/both', '/upload']) {
    const { json } = await send(path, FORM_TYPE, text);
    expect(json).toMatchObject(ADVICE);
    expect(json.detail).not.toContain("'form'");
    expect((await send(path, undefined, text)).json).toMatchObject(ADVICE);
  }
});

test("so is JSON under fetch's default type, and JSON that another form parser has read", async () => {
  expect((await send('/json', 'text/plain;charset=UTF-8', '{}')).json).toMatchObject(ADVICE);
  expect((await send('/both', FORM_TYPE, '{"s":"a"}', { middleware: [urlencoded()] })).json).toMatchObject(ADVICE);
});

test('a route that takes no JSON says what it takes', async () => {
  expect((await send('/form', FORM_TYPE, '{"s":"a"}')).json.detail).toContain('This route takes a form');
});

test.each([
  ['s={"a":1}', { s: '{"a":1}' }],
  ['[a]=1', { '[a]': '1' }],
  ['[0]=a&[1]=[b]', { '[0]': 'a', '[1]': '[b]' }],
  ['{a:b}={c}', { '{a:b}': '{c}' }],
  ['%7B%22s%22%3A1%7D=', { '{"s":1}': '' }],
  ['[flag]', { '[flag]': '' }],
  ['1', { 1: '' }],
])('%s is a form', async (text, fields) => {
  expect((await send('/form', FORM_TYPE, text)).json).toEqual(fields);
});

test('a route without @Body does not mind, and middleware may mend the body', async () => {
  expect((await send('/raw', FORM_TYPE, '{"s":"a"}')).status).toBe(204);
  expect((await send('/unread', FORM_TYPE, '{"s":"a"}')).status).toBe(204);
  const mend = (req: HttpRequest, _res: HttpResponse, next: NextFunction) => {
    req.body = JSON.parse(Object.keys(req.body)[0]!);
    next();
  };
  expect((await send('/both', FORM_TYPE, '{"s":"a"}', { middleware: [urlencoded(), mend] })).json).toEqual({ s: 'a' });
});
