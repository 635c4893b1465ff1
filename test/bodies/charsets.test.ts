import { encode } from 'iconv-lite';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FORM_TYPE, JSON_TYPE, serveEcho } from './echo';

const text = readFileSync(join(__dirname, 'fixtures/order.json'), 'utf8');
const order = JSON.parse(text);

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
  'JSON in %s is read with or without a mark, and with or without a charset',
  async (encoding) => {
    const { send } = await serveEcho();
    for (const addBOM of [true, false]) {
      for (const parameter of ['', `; charset=${encoding}`, `; charset=${encoding.replace(/[lb]e/, '')}`]) {
        const { json } = await send(JSON_TYPE + parameter, encode(text.replaceAll('\n', '\r\n'), encoding, { addBOM }));
        expect(json).toEqual({ body: order });
      }
    }
  },
);

test.each(['windows-1252', 'CP1252', 'ISO-8859-1', 'latin1'])('%s has the euro and curly quotes', async (charset) => {
  const { send } = await serveEcho();
  expect((await send(`${JSON_TYPE}; charset=${charset}`, encode(text, 'windows-1252'))).json).toEqual({ body: order });
});

test("a form's escapes are bytes of its charset", async () => {
  const { send } = await serveEcho();
  expect((await send(`${FORM_TYPE}; charset=iso-8859-1`, 'caf%E9=%80+5')).json.body).toEqual({ café: '€ 5' });
  expect((await send(`${FORM_TYPE}; charset=shift_jis`, 'q=%83e%83X%83g')).json.body).toEqual({ q: 'テスト' });
  expect((await send(`${FORM_TYPE}; charset=latin1`, Buffer.from('a=\x80', 'latin1'))).json.body).toEqual({ a: '€' });
});

test.each([
  ['Windows-1252 with no charset', JSON_TYPE, encode(text, 'windows-1252'), 'not valid UTF-8'],
  ['half a UTF-16 unit', 'text/plain; charset=utf-16le', Buffer.of(0x41, 0, 0x42), 'not valid UTF-16LE'],
  ['a lone surrogate', 'text/plain; charset=utf-16be', Buffer.of(0xd8, 0, 0, 0x41), 'not valid UTF-16BE'],
  ['a gap in a code page', 'text/plain; charset=windows-1252', Buffer.of(0x81), 'not valid WINDOWS-1252'],
  ['UTF-8 called ASCII', 'text/plain; charset=us-ascii', Buffer.from('é'), 'not valid US-ASCII'],
  ['a Latin-1 escape', FORM_TYPE, Buffer.from('city=Besan%E7on'), '"city" has bytes that are not valid'],
  ['a mark against the charset', 'text/plain; charset=latin1', Buffer.from('\ufeffé'), 'byte-order mark of UTF-8'],
])('%s is a 400, not garbled text', async (_, type, bytes, detail) => {
  const { send } = await serveEcho();
  const { status, json } = await send(type, bytes);
  expect([status, json.detail]).toEqual([400, expect.stringContaining(detail)]);
});

test('a replacement character that was really sent is kept', async () => {
  const { send } = await serveEcho();
  expect((await send('text/plain', 'a\ufffdb')).json).toEqual({ body: 'a\ufffdb' });
});

test.each(['klingon', 'utf-7', 'base64', 'constructor'])('the charset %s is a 415', async (charset) => {
  const { send } = await serveEcho();
  expect((await send(`text/plain; charset=${charset}`, 'abcd')).status).toBe(415);
});
