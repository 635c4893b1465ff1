import * as rule from 'class-validator';
import { Body, Controller, Post } from 'tramline';
import { ApiResponse } from 'tramline/openapi';
import { documented } from './document';
import { checkerOf } from './validation';

const urls = [
  ...[
    'https://example.com',
    'http://example.com:8080/a?b=c#d',
    'ftp://192.0.2.1/a',
    'example.com',
    'mailto:a@example.com',
  ],
  ...['urn:isbn:1', 'http://localhost', 'wss://example.com', 'http://example.com:99999', 'http://a_b.example'],
  ...['https://example.com/é', 'https://example.com/?a', 'https://example.com/#a', 'http://example.com:0', 'file:///a'],
];
const dates = [
  ...['2024-01-02T03:04:05Z', '2024-01-02', '2024', '2024-W01-1', '2024-01-02T03:04', '2024-01-02t03:04:05z'],
  ...['2024-01-02 03:04:05Z', '2016-12-31T23:59:60Z', '2024-02-30T00:00:00Z', '2024-01-02T03:04:05+01', '0005-01-02'],
];
const numbers = ['1', '1.5', '1,5', '-1', '+.5', '1e3', '1.', ''];
const uuids = ['4', '1', '0'].map((version) => `123e4567-e89b-${version}2d3-a456-426614174000`);
const base64 = ['AAAA', 'AA==', 'AA', 'A-_A', 'A+/A', '!', ''];
const addresses = ['192.0.2.1', '2001:db8::1', 'fe80::1%eth0', '192.0.2.01', 'x'];

/** The first value of each is one that both must take. */
const cases: [string, PropertyDecorator[], unknown[]][] = [
  ['IsUrl', [rule.IsUrl()], urls],
  ['IsUrl with protocols', [rule.IsUrl({ protocols: ['https', 'wss'], require_tld: false })], urls],
  ['IsUrl without a query', [rule.IsUrl({ allow_query_components: false, allow_fragments: false })], urls],
  ['IsUrl with a port', [rule.IsUrl({ require_port: true })], ['http://example.com:1', ...urls]],
  ['IsDateString', [rule.IsDateString()], ['2024-01-02', ...dates]],
  ['an optional IsDateString', [rule.IsOptional(), rule.IsDateString()], [null, ...dates]],
  ['a strict IsISO8601', [rule.IsISO8601({ strict: true, strictSeparator: true })], dates],
  ['IsRFC3339', [rule.IsRFC3339()], dates],
  ['IsNumberString', [rule.IsNumberString()], ['-1.5', ...numbers]],
  ['IsNumberString without symbols', [rule.IsNumberString({ no_symbols: true })], numbers],
  ['a German IsNumberString', [rule.IsNumberString({ locale: 'de-DE' })], ['1,5', ...numbers]],
  ['IsEmail', [rule.IsEmail()], ['a@example.com', 'é@example.com', 'a']],
  ['IsFQDN', [rule.IsFQDN()], ['example.com', 'localhost', 'example.com.', 'a.1', 'é.example']],
  ['IsUUID with a version', [rule.IsUUID('4')], [...uuids, `urn:uuid:${uuids[0]}`]],
  ['IsIP', [rule.IsIP()], addresses],
  ['IsIP of version 6', [rule.IsIP(6)], ['::1', ...addresses]],
  ['IsBase64', [rule.IsBase64()], base64],
  ['IsBase64 for URLs', [rule.IsBase64({ urlSafe: true })], base64],
  ['IsMongoId', [rule.IsMongoId()], ['a'.repeat(24), `0x${'a'.repeat(22)}`, 'x'.repeat(24)]],
  ['IsDivisibleBy', [rule.IsDivisibleBy(2.5)], [4, 2.5, 5]],
  ['IsLatitude', [rule.IsInt(), rule.IsLatitude()], [90, 91]],
  ['IsDefined', [rule.IsDefined()], [0, null]],
  ['IsNotEmpty', [rule.IsNotEmpty()], [0, null, '']],
  ['IsNotEmptyObject', [rule.IsNotEmptyObject()], [{ a: 1 }, {}, 1]],
  ['two choices', [rule.IsIn(['a', 'b']), rule.IsIn(['b', 'c'])], ['b', 'a', 'c']],
  ['ArrayUnique', [rule.ArrayUnique(), rule.IsObject({ each: true })], [[{}], [{}, {}]]],
  ['ValidateIf', [rule.ValidateIf((_, value) => value !== null), rule.IsString()], ['a', null]],
  ['IsNotIn', [rule.IsNotIn(['a'])], ['b', 'a', undefined]],
];

async function echoing(Dto: new () => object) {
  @Controller()
  class Echo {
    @Post() @ApiResponse({ type: Dto }) echo(@Body(Dto) body: object) {
      return body;
    }
  }
  const { document, paths, http } = await documented({ controllers: [Echo] });
  const { allows, responseFaults } = checkerOf(document);
  const { post } = paths['/'];
  return async (body: object) => {
    const { status, type, text } = await http.post('/').send(body);
    const isAllowed = allows(post.requestBody.content['application/json'].schema, JSON.parse(JSON.stringify(body)));
    return { isAllowed, status, faults: responseFaults(post, status, type, text) };
  };
}

test.each(cases)('%s: the server takes what is allowed, and what it sends fits', async (_, decorators, values) => {
  class Dto {}
  for (const decorate of decorators) decorate(Dto.prototype, 'value');
  const send = await echoing(Dto);
  expect(await send({ value: values[0] })).toEqual({ isAllowed: true, status: 200, faults: [] });
  for (const value of values.slice(1)) {
    const { isAllowed, status, faults } = await send({ value });
    expect({ value, isRefused: isAllowed && status !== 200, faults }).toEqual({ value, isRefused: false, faults: [] });
  }
});

test('a field whose default breaks its rules is required', async () => {
  class Dto {
    @rule.IsNotEmpty() name: string = '';
  }
  const send = await echoing(Dto);
  expect(await send({})).toEqual({ isAllowed: false, status: 400, faults: [] });
});
