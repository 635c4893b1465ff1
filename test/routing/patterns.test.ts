import { Controller, Get, Param } from 'tramline';
import { echo } from '../support/routes';
import { boot, bootProblems, serve } from '../support/serve';

type Row = [pattern: string | RegExp, url: string, params: Record<string, string> | undefined];

describe('pattern forms', () => {
  test.each<Row>([
    ['/', '/', {}],
    ['users', '/users', {}],
    ['/users/:id', '/users/7?x=1', { id: '7' }],
    ['/users/:id', '/users/7/', { id: '7' }],
    ['/users/:id', '/users/', undefined],
    ['/users/:id', '/users/7//', undefined],
    ['/users/:id', '/users/a%2Fb%20c+d', { id: 'a/b c+d' }],
    ['/users/:id', '/users/%2541', { id: '%41' }],
    ['/fetch-:kind', '/fetch-news', { kind: 'news' }],
    ['/fetch-:kind', '/fetch-', undefined],
    ['/:name.:ext', '/a.tar.gz', { name: 'a.tar', ext: 'gz' }],
    ['/:module/:page.aspx', '/shop/cart.aspx', { module: 'shop', page: 'cart' }],
    ['/:a-:b-:c', '/1-2-3-4', { a: '1-2', b: '3', c: '4' }],
    ['/users/:id(\\d+)', '/users/12', { id: '12' }],
    ['/users/:id(\\d+)', '/users/12a', undefined],
    ['/:kind(cat|dog)', '/catfish', undefined],
    ['/:station([A-Z0-9]+)/level', '/AB1/level', { station: 'AB1' }],
    ['/:id(\\d+)-:slug', '/12-my-post', { id: '12', slug: 'my-post' }],
    ['/:month((\\d{4})-\\d{2}).json', '/2020-01.json', { month: '2020-01' }],
    ['/:word(\\p{L}+)', '/%C3%A9t%C3%A9', { word: 'été' }],
    ['/posts/:year?', '/posts', {}],
    ['/posts/:year?', '/posts/2020', { year: '2020' }],
    ['/posts{/:year}', '/posts/', {}],
    ['/posts{/:year{/:month}}', '/posts/2020/1', { year: '2020', month: '1' }],
    ['/posts/:year?/:month?', '/posts/2020', { year: '2020' }],
    ['/:lang(en|fr)?/about', '/about', {}],
    ['/:file.:ext?', '/readme', { file: 'readme' }],
    ['/:file{.:ext}', '/readme.md', { file: 'readme', ext: 'md' }],
    ['/files/*path', '/files/a/b%20c.txt', { path: 'a/b c.txt' }],
    ['/files/*path', '/files/', undefined],
    ['/files/*', '/files/', { '*': '' }],
    ['/files/*', '/files', undefined],
    ['/*', '/', { '*': '' }],
    ['/abc*', '/abc', { '*': '' }],
    ['/abc*', '/abcd/e', { '*': 'd/e' }],
    ['/proxy/*url', '/proxy/http://example.test/a', { url: 'http://example.test/a' }],
    ['/users\\:batch', '/users:batch', {}],
    ['/:"user id"', '/7', { 'user id': '7' }],
    ['/:année/:b', '/1/2', { année: '1', b: '2' }],
    ['/日本語', '/%E6%97%A5%E6%9C%AC%E8%AA%9E', {}],
    ['/caf%C3%A9', '/café', {}],
    [/^\/(?<year>\d{4})\/(\w+)$/g, '/2020/june', { year: '2020', 0: 'june' }],
    [/^\/a(b)?$/, '/a/', {}],
  ])('%s on %s gives %j', async (pattern, url, params) => {
    const { app } = await boot({ controllers: [echo(pattern)] });
    expect(app.match('GET', url)?.params).toEqual(params);
    expect(app.match('GET', url)?.params).toEqual(params);
  });

  test('one route takes a path and all below it', async () => {
    const { http } = await serve({ controllers: [echo('/docs{/*rest}')] });
    expect((await http.get('/docs')).body.params).toEqual({});
    expect((await http.get('/docs/')).body.params).toEqual({});
    expect((await http.get('/docs/a/b')).body.params).toEqual({ rest: 'a/b' });
    await http.get('/docsx').expect(404);
  });

  test("aliases, a RegExp after the controller's path and a Japanese literal all reach their handler", async () => {
    @Controller('/texts')
    class Texts {
      @Get(['/v/:book', '/verses/:book']) verses(@Param('book') book: string) {
        return book;
      }
      @Get(/^\/(?<from>\d+)-(?<to>\d+)$/) range(@Param('from') from: number, @Param('to') to: number) {
        return to - from;
      }
      @Get('/お知らせ') news() {
        return 'news';
      }
    }
    const { http } = await serve({ controllers: [Texts] });
    await http.get('/texts/v/one').expect('one');
    await http.get('/texts/verses/two').expect('two');
    await http.get('/texts/3-10').expect('7');
    await http.get(encodeURI('/texts/お知らせ')).expect('news');
  });
});

describe('case and slashes', () => {
  test('case counts by default', async () => {
    const { app } = await boot({ controllers: [echo('/Users')] });
    expect(app.match('GET', '/users')).toBeUndefined();
  });

  test('caseSensitive: false ignores case in literals, and keeps it in values', async () => {
    const controllers = [echo('/Users/:id'), echo('/Fetch-:kind.JSON'), echo('/ÉTÉ/Abc*'), echo('/İ-:name')];
    const { app } = await boot({ controllers, caseSensitive: false });
    expect(app.match('GET', '/USERS/Ab')?.params).toEqual({ id: 'Ab' });
    expect(app.match('GET', '/fetch-News.json')?.params).toEqual({ kind: 'News' });
    expect(app.match('GET', '/été/aBCDe')?.params).toEqual({ '*': 'De' });
    expect(app.match('GET', '/İ-Xy')?.params).toEqual({ name: 'Xy' });
  });

  test('a trailing slash is harmless, in a pattern and in a URL', async () => {
    const { http } = await serve({ controllers: [echo('/a/'), echo('/b')] });
    for (const url of ['/a', '/a/', '/b', '/b/']) await http.get(url).expect(200);
  });

  test('strictSlash tells /a from /a/', async () => {
    const { app } = await boot({
      controllers: [echo('/'), echo('/a'), echo('/a/'), echo('/b'), echo('/c{/*rest}')],
      strictSlash: true,
    });
    const paths = ['/', '/a', '/a/', '/b/', '/c/'].map((url) => app.match('GET', url)?.route.path);
    expect(paths).toEqual(['/', '/a', '/a/', undefined, '/c{/*rest}']);
  });
});

describe('a bad pattern stops the boot with its fix', () => {
  test.each<[unknown, RegExp]>([
    ['./en', /Write '\/en'/],
    ['/a/../b', /Write '\/a\/b'/],
    ['/a//b', /doubled slash/],
    ['/a'.repeat(257), /Write \*name/],
    ['/users/:', /Name the parameter/],
    ['/:a:b', /text between/],
    ['/:id/x/:id', /Rename/],
    ['/search?q=:q', /@Query/],
    ['/a#top', /fragment/],
    ['/posts{/:year', /Close the optional/],
    ['/:id(\\d+', /Close the expression/],
    ['/:id([)', /Close the expression/],
    ['/:id(+)', /Mend the expression/],
    ['/ab+c', /RegExp/],
    ['/(.*)', /RegExp/],
    ['/:path(.*)', /\*name/],
    ['/:path*', /\*path/],
    ['/*rest/edit', /RegExp/],
    ['/:__proto__', /Rename/],
    [' /a', /Write '\/a'/],
    [undefined, /import cycle/],
    [[], /list/],
  ])('%j', async (pattern, fix) => {
    const problems = await bootProblems({ controllers: [echo(pattern as string)] });
    expect(problems).toEqual([expect.objectContaining({ code: 'BAD_PATTERN', fix: expect.stringMatching(fix) })]);
  });
});
