import cookieParser from 'cookie-parser';
import { sameAsExpress, shows, withEach, type Case, type Sent } from './side-by-side';

const HEAD: Sent = { method: 'HEAD' };

/** A case for each value, named after it. */
function forEach<Value>(name: string, values: Value[], use: (res: any, value: Value) => unknown, ...sent: Sent[]) {
  return values.map((value): Case => [`${name} ${JSON.stringify(value)}`, (_, res) => use(res, value), ...sent]);
}

describe('bodies are sent as by Express', () => {
  sameAsExpress([
    ...forEach('send', ['<p>é</p>', '', null, undefined, 0, 404, false, { a: 1 }, []], (r, v) => r.send(v), {}, HEAD),
    ['send a long text', (_, res) => res.send('é'.repeat(3000))],
    ['send a Buffer', (_, res) => res.send(Buffer.from([0, 255])), {}, HEAD],
    ['send a part of a Uint8Array', (_, res) => res.send(new Uint8Array([1, 2, 3, 4]).subarray(1, 3))],
    ['send bytes under a type', (_, res) => res.set('Content-Type', 'text/plain; charset=latin1').send(Buffer.of(233))],
    ...forEach(
      'send text under',
      ['text/plain; charset=latin1', 'image/svg+xml', 'Text/CSV;b=1;a="x y"'],
      (res, type) => res.setHeader('Content-Type', type).send('é'),
    ),
    ...forEach('send with the status', [201, 204, 205, 304, 404], (res, status) => res.status(status).send('text')),
    ['send keeps an ETag', (_, res) => res.set('ETag', '"mine"').send('a'), ...withEach('if-none-match', '"mine"')],
    [
      'send answers 304 to its own ETag',
      (_, res) => res.send('a'),
      ...withEach('if-none-match', 'W/"1-hvfkN/qlp/zhXR3cuerq6jd2Z7g"', '"other"'),
      { method: 'POST', headers: { 'if-none-match': '*' } },
    ],
    ['send in chunks', (_, res) => res.set('Transfer-Encoding', 'chunked').send('text')],
    ...forEach('the etag setting', ['strong', true, false], (res, etag) => res.app.set('etag', etag) && res.send('a')),
    ['an etag function', (_, res) => res.app.set('etag', (body: Buffer) => `"${body.length}"`) && res.send('é')],
    ['the etag setting refuses nonsense', (_, res) => res.app.set('etag', 'medium')],

    ...forEach('json', [{ a: '<é>' }, null, undefined, 'text', 0, new Date(0)], (res, v) => res.json(v), {}, HEAD),
    ['json keeps a type', (_, res) => res.type('application/vnd.api+json').json({})],
    ['json refuses a BigInt', (_, res) => res.json({ big: 1n })],
    [
      'json follows its settings',
      (_, res) => {
        res.app.set('json spaces', 2).enable('json escape');
        res.app.set('json replacer', (key: string, value: unknown) => (key === 'secret' ? undefined : value));
        res.json({ html: '<a>&', secret: 1 });
      },
    ],
    ...forEach(
      'jsonp',
      [{ text: 'a\u2028b\u2029' }, undefined],
      (res, value) => res.jsonp(value),
      ...['', '=', '=a.b[0]', '=x&callback=y', '=alert(1);$_'].map((rest) => ({ url: `/?callback${rest}` })),
      {},
    ),
    ['jsonp under a type', (_, res) => res.type('text/x-a').jsonp(1), {}, { url: '/?callback=f' }],
    ['jsonp by another name', (_, res) => res.app.set('jsonp callback name', 'cb') && res.jsonp(1), { url: '/?cb=f' }],

    ...forEach('sendStatus', [200, 204, 304, 404, 418, 299], (res, status) => res.sendStatus(status)),
    ...forEach('status refuses', [99, 1000, 200.5, '200', null], (res, status) => res.status(status).end()),
  ]);
});

describe('headers are set as by Express', () => {
  sameAsExpress([
    [
      'set, header and get',
      shows((_, res) => {
        res
          .set('X-Number', 5)
          .header('X-List', [1, 'b'])
          .set({ 'X-A': 'a', 'X-B': ['b', 'c'] });
        res.header({ 'X-A': 'again' }).set('X-None', undefined);
        return ['x-number', 'X-LIST', 'x-a', 'x-b', 'x-missing'].map((name) => res.get(name));
      }),
    ],
    ...forEach('set the type', ['text/plain', 'json', 'image/png', 'text/html; charset=latin1'], (res, type) =>
      res.set('content-type', type).end(),
    ),
    ['set refuses a list of types', (_, res) => res.set('Content-Type', ['text/html']).end()],
    ['set refuses a line break', (_, res) => res.set('X-A', 'a\r\nX-B: b').end()],
    [
      'append',
      shows((_, res) => {
        res.append('X-A', 'a').append('X-A', ['b', 'c']).append('x-a', 'd');
        res.append('Set-Cookie', ['a=1']).append('Set-Cookie', 'b=2').append('X-B', 'gone').set('X-B', 'reset');
        return res.get('x-a');
      }),
    ],
    ...forEach('type', ['html', '.js', 'a.tar.gz', 'PNG', 'text/x-own', 'nonsense', ''], (r, type) =>
      r.type(type).end(),
    ),
    ['contentType', (_, res) => res.contentType('css').end()],
    ['vary', (_, res) => res.vary('Accept').vary(['Origin', 'accept']).vary('A, B').end()],
    ['vary on everything', (_, res) => res.vary('Accept').vary('*').vary('Origin').end()],
    ['vary refuses no name', (_, res) => res.vary().end()],
    [
      'links',
      (_, res) =>
        res
          .links({ next: '/2', alternate: ['/a', '/b'] })
          .links({ last: '/9' })
          .end(),
    ],
    ['links after a list', (_, res) => res.set('Link', ['</a>', '</b>']).links({ next: '/2' }).end()],
    ...forEach('location', ['/a b', '/%20é%', 'https://example.test\\@b/?q=<>', 'back', '/\r\nX: y'], (res, url) =>
      res.location(url).end(),
    ),
    ...forEach('attachment', [undefined, '', '/srv/a.png', 'résumé 履歴.pdf', 'a"b.txt', 'README'], (res, name) =>
      res.attachment(name).end(),
    ),
    [
      'locals',
      shows((_, res) => {
        const first = [{ ...res.locals }, Object.getPrototypeOf(res.locals), res.locals === res.locals];
        res.locals.left = 'for the next request';
        res.locals = { replaced: true };
        return [first, res.locals];
      }),
      {},
      {},
    ],
  ]);
});

describe('cookies are set as by Express', () => {
  beforeEach(() => void jest.spyOn(Date, 'now').mockReturnValue(1_700_000_000_000));
  afterEach(() => void jest.restoreAllMocks());

  const attributes = [
    { maxAge: 90_500 },
    { maxAge: '2000' },
    { maxAge: 0 },
    { maxAge: null },
    { expires: new Date(5e12), path: '/a', domain: 'example.test' },
    { httpOnly: true, secure: true, partitioned: true, priority: 'high', sameSite: 'lax' },
    { sameSite: true, path: '' },
  ];
  sameAsExpress([
    ...forEach('cookie', ['a b;é', '', 5, null, undefined, { a: [1] }], (res, value) => res.cookie('n', value).end()),
    ...forEach('cookie with', attributes, (res, options) => res.cookie('a', '1', options).cookie('b', '2').end()),
    ...forEach('clearCookie with', [undefined, ...attributes], (res, options) => res.clearCookie('a', options).end()),
    ['cookie with its own encoding', (_, res) => res.cookie('a', 'x/y', { encode: String }).end()],
    ['cookie refuses a bad name', (_, res) => res.cookie('a;b', '1').end()],
    ...forEach('cookie refuses', [{ maxAge: 'soon' }, { sameSite: 'odd' }, { signed: true }], (res, options) =>
      res.cookie('a', '1', options).end(),
    ),
  ]);
  sameAsExpress(
    forEach('a signed cookie', ['text', { a: 1 }], (res, value) => res.cookie('a', value, { signed: true }).end()),
    { before: [cookieParser('secret')] },
  );
});

describe('redirect and format negotiate as on Express', () => {
  const accepting = withEach('accept', 'text/html', 'text/plain', 'application/json', 'image/*', 'text/*;q=.1, */json');
  const formats = (res: any) => ({
    text: () => res.send('text'),
    'text/html; level=1': (req: any, given: any, next: any) => res.send(`${req.res === given} ${typeof next}`),
    json: () => res.json({ a: 1 }),
  });
  sameAsExpress([
    ...forEach('redirect', ['/a', "/é?<b>&'", '..'], (res, url) => res.redirect(url), HEAD, ...accepting),
    ...forEach('redirect with', [301, 303, 307], (res, status) => res.redirect(status, '/a'), ...accepting),
    ['format', (_, res) => res.format(formats(res)), ...accepting, { headers: { accept: 'text/html;level=1' } }],
    [
      'format with a default',
      (_, res) => res.format({ ...formats(res), default: () => res.send('else') }),
      ...accepting,
    ],
    ['format with only a default', (_, res) => res.format({ default: () => res.send('else') })],
    ['format with nothing', (_, res) => res.format({})],
    ['format fails through next', (_, res) => res.format({ text: (_q: any, _s: any, next: any) => next(new Error()) })],
    ['format fails with its function', (_, res) => res.format({ text: () => res.status(0) })],
  ]);
});
