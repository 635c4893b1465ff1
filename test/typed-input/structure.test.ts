import express from 'express';
import { serve } from '../support/serve';
import { generatedApp, issuesOf } from './generated';

const { options } = generatedApp('structure');
const order = { lines: [{ sku: 'SKU-1' }], note: null };

describe('a body', () => {
  test('is converted, and loses unknown fields at every depth', async () => {
    const { http } = await serve(options());
    const { text } = await http.post('/order').send({
      lines: [{ sku: 'SKU-1', price: 0 }],
      note: null,
      due: '2030-01-02',
      at: [1, 2],
      stock: { a: { left: 1, admin: true } },
      tags: ['a', 'a'],
      prices: { 7: 1.5 },
      views: '9007199254740993',
      admin: true,
    });
    expect(text).toBe(
      "{ lines: [ { sku: 'SKU-1' } ], note: null, due: 2030-01-02T00:00:00.000Z, at: [ 1, 2 ], " +
        "stock: { a: { left: 1 } }, tags: Set(1) { 'a' }, prices: Map(1) { 7 => 1.5 }, views: 9007199254740993n }",
    );
  });

  test.each([
    [{ note: undefined }, 'note: note is required'],
    [{ note: 1 }, 'note: note must be a string or null'],
    [{ due: null }, 'due: due must be an ISO 8601 date'],
    [{ lines: {} }, 'lines: lines must be a list'],
    [{ lines: [[]] }, 'lines[0]: each value in lines must be an object, not a list'],
    [{ lines: [{ sku: 'x' }] }, expect.stringMatching(/^lines\[0]\.sku: sku must be a string of the form .*SKU-/)],
    [{ lines: [{ sku: 'SKU-1', quantity: '2' }] }, 'lines[0].quantity: quantity must be a number'],
    [{ at: [1] }, 'at: at must have 2 to 3 elements, not 1'],
    [{ at: [1, 2, 3] }, 'at[2]: at[2] must be a string'],
    [{ stock: { a: {} } }, 'stock.a.left: left is required'],
    [{ views: 5 }, 'views: views must be an integer (send it as a string)'],
    [{ tags: ['c'] }, 'tags[0]: each value in tags must be one of: a, b'],
    [{ prices: { x: 1 } }, 'prices.x: each key of prices must be a number'],
  ])('with %j is refused', async (change, issue) => {
    const { http } = await serve(options());
    expect(issuesOf(await http.post('/order').send({ ...order, ...change }))).toEqual([issue]);
  });

  test('may not hold an integer that JSON has rounded', async () => {
    const { http } = await serve(options());
    const sent = '{"lines":[{"sku":"SKU-1","quantity":9007199254740993}],"note":null}';
    expect(issuesOf(await http.post('/order').type('json').send(sent))[0]).toContain('cannot be held exactly');
  });

  test('may be absent or null where its type says so', async () => {
    const { http } = await serve(options());
    expect((await http.post('/maybe')).text).toBe('undefined');
    expect((await http.post('/maybe').type('json').send('null')).text).toBe('null');
    expect(issuesOf(await http.post('/order'))).toEqual([': the body is required']);
  });

  test('has its unknown fields refused, if the app asks', async () => {
    const { http } = await serve(options({ validation: { unknown: 'reject' } }));
    const refused = await http.post('/order').send({ ...order, lines: [{ sku: 'SKU-1', price: 0 }] });
    expect(issuesOf(refused)).toEqual(['lines[0].price: property price should not exist']);
  });

  test('is read alike from a form and from multipart', async () => {
    const { http } = await serve(options());
    const expected = "{ lines: [ { sku: 'SKU-1', quantity: 2 } ], note: '' }";
    const form = 'lines[0].sku=SKU-1&lines[0][quantity]=2&note=&due=';
    expect((await http.post('/order').type('form').send(form)).text).toBe(expected);
    const lines = JSON.stringify([{ sku: 'SKU-1', quantity: 2 }]);
    expect(
      (await http.post('/order').field('lines', lines, { contentType: 'application/json' }).field('note', '')).text,
    ).toBe(expected);
  });

  test('has at most 100 issues', async () => {
    const { http } = await serve(options());
    expect(issuesOf(await http.post('/order').send({ ...order, lines: Array(5000).fill({}) }))).toHaveLength(100);
  });

  test("keeps to the limit on depth, even from another's parser", async () => {
    const { http } = await serve(options({ middleware: [express.json()] }));
    const nested = (depth: number) =>
      http
        .post('/nest')
        .type('json')
        .send('['.repeat(depth) + ']'.repeat(depth));
    await nested(64).expect(204);
    expect((await nested(5000).expect(400)).body.detail).toContain('more than 64 levels');
  });
});

test('an upload is required unless its type or its options say otherwise', async () => {
  const { http } = await serve(options());
  expect(issuesOf(await http.post('/files').field('note', 'none'))).toEqual([expect.stringMatching(/^front: /)]);
  await http
    .post('/files')
    .attach('front', Buffer.from('a'), 'a.txt')
    .expect("[ 'a.txt', undefined, undefined, undefined ]");
});

describe('a union', () => {
  test('with a tag names the tags, or the faults of the member with that tag', async () => {
    const { http } = await serve(options());
    expect(issuesOf(await http.post('/payments').send([{ kind: 'cash' }, {}, { kind: 'bank', last4: '1' }]))).toEqual([
      expect.stringMatching(/^\[0]\.kind: kind must be one of: (card, bank|bank, card)$/),
      '[1].last4: last4 is required',
      '[2].iban: iban is required',
    ]);
  });

  test('without a tag keeps the most fields, and names the nearest member', async () => {
    const { http } = await serve(options());
    expect((await http.post('/contact').send({ email: 'e', phone: 'p', x: 1 })).text).toBe(
      "{ email: 'e', phone: 'p' }",
    );
    expect(issuesOf(await http.post('/contact').send({ street: 's' }))).toEqual([
      'city: city is required (read as ByPost, the nearest of 3 choices)',
      'zip: zip is required (read as ByPost, the nearest of 3 choices)',
    ]);
  });

  test('does not take a wrong field for an unknown one of a member whose fields are all optional', async () => {
    const { http } = await serve(options());
    expect(issuesOf(await http.post('/change').send({ price: 'free' }))).toEqual([
      expect.stringMatching(/^price: price must be a number/),
    ]);
    await http.post('/change').send({ price: 2, x: 1 }).expect('{ price: 2 }');
    await http.post('/change').send({ x: 1 }).expect('{}');
  });

  // Trying each member at each level would take 3^60 steps.
  test.each([
    [1, 204],
    ['one', 400],
  ])('in 60 others is answered, with %j innermost', async (innermost, status) => {
    const { http } = await serve(options());
    const body = Array.from({ length: 60 }).reduce((left) => ({ left, times: 2 }), innermost);
    await http
      .post('/expression')
      .send(body as object)
      .expect(status);
  });
});

describe('text', () => {
  test('fills an interface from the query', async () => {
    const { http } = await serve(options({ validation: { unknown: 'reject' } }));
    expect(
      (await http.get('/search?level=5&ids=1&open=no&size=all&range.from=2030-01-02&range[to]=&page=2')).text,
    ).toBe(
      "{ level: 5, ids: [ 1 ], open: false, size: 'all', range: { from: 2030-01-02T00:00:00.000Z, to: null }, page: 2 }",
    );
    expect(issuesOf(await http.get('/search?level=2&ids=1&ids=x&size=big'))).toEqual([
      'level: level must be one of: 1, 5',
      'ids[1]: each value in ids must be a number',
      'open: open is required',
      expect.stringMatching(/^size: size must be (a number or "all"|"all" or a number)$/),
    ]);
  });

  test('is required unless its parameter has a ? or a default', async () => {
    const { http } = await serve(options());
    expect((await http.get('/values/1?q=')).text).toBe("[ 1, '', undefined, undefined ]");
    expect((await http.get('/values/1?q=a&id=007&before=')).text).toBe("[ 1, 'a', '007', null ]");
    expect(issuesOf(await http.get('/values/Low'))).toEqual(['level: level must be one of: 1, 5', 'q: q is required']);
  });

  test("gives way to a decorator's type and options", async () => {
    const { http } = await serve(options());
    expect((await http.get('/given?a=1&d=x')).text).toBe("[ 1, undefined, 'three', 'x' ]");
    expect(issuesOf(await http.get('/given?a=1.5'))).toEqual(['a: a must be an integer', 'd: d is required']);
  });

  test('fills an object from the headers, named in any case', async () => {
    const { http } = await serve(options());
    const { text } = await http.get('/headers').set('x-count', '2').set('X-Tags', 'a, b');
    expect(text).toBe("{ 'X-Count': 2, 'x-tags': [ 'a', 'b' ] }");
  });
});
