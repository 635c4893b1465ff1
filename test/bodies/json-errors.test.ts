import { FORM_TYPE, JSON_TYPE, serveEcho } from './echo';

test.each([
  ['{\r\n  "a": 1,\r\n}', "line 3, column 1: expected a key in double quotes, but found '}'"],
  ['{"a": nope}', "line 1, column 7: expected a value, but found 'n'"],
  ['{"price": NaN}', "line 1, column 11: expected a value, but found 'N'"],
  ['// An order\n{}', "line 1, column 1: expected a value, but found '/'"],
  ['{"a" 1}', "line 1, column 6: expected ':', but found '1'"],
  ['[1, [], {} 2]', "line 1, column 12: expected ',' or ']', but found '2'"],
  ['{"a": [1', "line 1, column 9: expected ',' or ']', but found the end of the body"],
  ['{"a": "x\ny"}', 'line 1, column 9: expected a closing quote, but found U+000A'],
  ['"C:\\Users"', 'line 1, column 4: expected an escape'],
  ['{}\n{}', "line 2, column 1: expected the end of the body, but found '{'"],
  ['{“a”: 1}', "line 1, column 2: expected a key in double quotes, but found '“'"],
])('malformed JSON says where: %j', async (text, place) => {
  const { send } = await serveEcho();
  const { status, json } = await send(JSON_TYPE, text);
  expect([status, json.detail]).toEqual([400, expect.stringContaining(place)]);
});

test.each([
  [JSON_TYPE, '{"__proto__":{"admin":true}}'],
  [JSON_TYPE, '[{"a":{"\\u005f_pr\\u006Fto__":1}}]'],
  [JSON_TYPE, '{"__\\u0070roto__":1}'],
  [FORM_TYPE, '%5F_proto__=1'],
  [FORM_TYPE, 'a[__proto__][admin]=1'],
])('a __proto__ key is refused: %s %s', async (type, text) => {
  const { send } = await serveEcho();
  const { status, json } = await send(type, text);
  expect([status, json.detail]).toEqual([400, expect.stringContaining('__proto__')]);
});

test('__proto__ is harmless as a value', async () => {
  const { send } = await serveEcho();
  expect((await send(JSON_TYPE, '{"topic":"__proto__"}')).json).toEqual({ body: { topic: '__proto__' } });
});
