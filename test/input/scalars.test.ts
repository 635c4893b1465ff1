import { Controller, Get, Int, Param, Query, Unchecked, Uuid, oneOf, type ValueType } from 'tramline';
import { serve } from '../support/serve';
import { echo } from './echo';

enum Level {
  Low,
  High,
}
enum Colour {
  Red = 'red',
}
const ID = '3f2b8c1e-9d4a-4e6b-8a7c-1b2d3e4f5a6b';

const TEXTS: [name: string, type: ValueType, taken: Record<string, unknown>, refused: string[]][] = [
  ['String', String, { abc: 'abc', '': '', ' ': ' ', '007': '007' }, []],
  [
    'Number',
    Number,
    { '0': 0, '-1.5': -1.5, '.5': 0.5, '1e3': 1000, '+2': 2, '': undefined, ' ': undefined },
    ['abc', '1x', '0x10', '1,5', ' 1', 'NaN', 'Infinity', '1e999', '9007199254740993'],
  ],
  ['Int', Int, { '42': 42, '-7': -7, '': undefined }, ['1.5', '1e3', '9007199254740992']],
  [
    'Boolean',
    Boolean,
    { false: false, False: false, '0': false, off: false, no: false, TRUE: true, '1': true, on: true, '': undefined },
    ['maybe', '2', 'null'],
  ],
  ['BigInt', BigInt, { '9007199254740993': 9007199254740993n, '-1': -1n }, ['1.0', '0b1', '9'.repeat(1001)]],
  [
    'Date',
    Date,
    {
      '2024-02-29': new Date('2024-02-29T00:00:00Z'),
      '2024-03-01T10:20': new Date('2024-03-01T10:20:00Z'),
      '2024-03-01T10:20:30.123456+05:30': new Date('2024-03-01T04:50:30.123Z'),
      '0099-01-01': new Date('0099-01-01T00:00:00Z'),
    },
    ['2023-02-29', '2024-13-01', '2024-01-00', '2024-01-01T25:00', 'March 1, 2024', '1700000000', '2024'],
  ],
  ['Uuid', Uuid, { [ID]: ID, '': undefined, ' ': undefined }, [ID.slice(1), `${ID}\n`]],
  ['a list of choices', oneOf(['asc', 10, true]), { asc: 'asc', '10': 10, true: true, '': undefined }, ['ASC', '1']],
  ['a numeric enum', oneOf(Level), { '0': Level.Low, '1': Level.High }, ['Low', '2']],
  ['a string enum', oneOf(Colour), { red: Colour.Red }, ['Red']],
  ['Unchecked', Unchecked, { '5': '5', '': '' }, []],
];

test.each(TEXTS)('text is converted strictly to %s', async (_, type, taken, refused) => {
  const { query } = await echo(type);
  for (const [text, value] of Object.entries(taken)) {
    expect([text, await query(`v=${encodeURIComponent(text)}`)]).toEqual([text, { status: 204, value }]);
  }
  for (const text of refused) {
    const issues = [expect.stringMatching(/^v: v must be /)];
    expect([text, await query(`v=${encodeURIComponent(text)}`)]).toEqual([text, { status: 400, issues }]);
  }
});

test('JSON is never converted, except ISO text for a Date', async () => {
  const [number, boolean, date] = [await echo(Number), await echo(Boolean), await echo(Date)];
  expect(await number.json('5')).toEqual({ status: 400, issues: [': the body must be a number'] });
  expect((await number.json(null)).status).toBe(400);
  expect((await number.text('5')).value).toBe(5);
  expect((await boolean.json('true')).status).toBe(400);
  expect((await boolean.json(false)).value).toBe(false);
  expect((await date.json('2024-01-02')).value).toEqual(new Date('2024-01-02'));
  expect((await date.json(1700000000)).status).toBe(400);
});

@Controller()
class Posts {
  @Get('/posts')
  list(@Query('archived') archived?: boolean, @Query('limit') limit: number = 20) {
    return { archived, limit };
  }

  @Get('/users/:id/posts{/:year}')
  ofUser(@Param('id') id: number, @Query('q', { required: true }) q: string, @Param('year', Int) year = 2000) {
    return { id, q, year };
  }
}

test('the declared type is the default, and an absent value lets the default apply', async () => {
  const { http } = await serve({ controllers: [Posts] });
  await http.get('/posts').expect(200, { limit: 20 });
  await http.get('/posts?archived=false&limit=').expect(200, { archived: false, limit: 20 });
  await http.get('/posts?archived=maybe').expect(400);
  await http.get('/posts?limit=abc').expect(400);
  await http.get('/users/7/posts?q=').expect(200, { id: 7, q: '', year: 2000 });
  await http.get('/users/7/posts/1999?q=a').expect(200, { id: 7, q: 'a', year: 1999 });
});

test.each(['limit=1&limit=2', 'limit[]=1', 'limit=1&limit[]=2', 'limit[$gt]=0'])(
  'a scalar refuses %s',
  async (query) => {
    const { http } = await serve({ controllers: [Posts] });
    await http.get(`/posts?${query}`).expect(400);
  },
);

test('a blank segment is no way to leave out a parameter of the path', async () => {
  const { http } = await serve({ controllers: [Posts] });
  await http.get('/users/%20/posts?q=a').expect(400);
});

test('one answer lists the issues of every parameter', async () => {
  const { http } = await serve({ controllers: [Posts] });
  const { body } = await http
    .get('/users/me/posts/1.5')
    .expect(400)
    .expect('Content-Type', /problem\+json/);
  expect(body.errors).toEqual([
    { in: 'path', path: 'id', message: 'id must be a number' },
    { in: 'query', path: 'q', message: 'q is required' },
    { in: 'path', path: 'year', message: 'year must be an integer' },
  ]);
});
