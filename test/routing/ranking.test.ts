import { Controller, Get, Param } from 'tramline';
import { echo } from '../support/routes';
import { boot, bootProblems, serve } from '../support/serve';

async function winners(patterns: (string | RegExp)[], urls: string[]) {
  const answers = [];
  for (const order of [patterns, patterns.toReversed()]) {
    const { app } = await boot({ controllers: order.map((pattern) => echo(pattern)) });
    answers.push(urls.map((url) => app.match('GET', url)?.route.path));
  }
  expect(answers[1]).toEqual(answers[0]);
  return answers[0];
}

test('a literal beside a parameter runs exactly one handler, in either order and across controllers', async () => {
  const ran: string[] = [];
  @Controller('/records')
  class ById {
    @Get('/:id') one(@Param('id') id: string) {
      ran.push(id);
    }
  }
  @Controller('/records')
  class Covers {
    @Get('/covers') covers() {
      ran.push('the covers');
    }
  }
  for (const controllers of [
    [ById, Covers],
    [Covers, ById],
  ]) {
    const { http } = await serve({ controllers });
    await http.get('/records/covers').expect(204);
    await http.get('/records/7').expect(204);
    expect(ran.splice(0)).toEqual(['the covers', '7']);
  }
});

test('a catch-all that is declared first still loses', async () => {
  expect(await winners(['/*', '/abc*', '/abcd'], ['/abcd', '/abce', '/ab'])).toEqual(['/abcd', '/abc*', '/*']);
});

test('literals that share their first letters leave the parameter whole', async () => {
  const { http } = await serve({ controllers: ['/car1', '/car2', '/cup', '/:slug'].map((path) => echo(path)) });
  await http.get('/carpet').expect({ route: '/:slug', params: { slug: 'carpet' } });
});

test('kinds rank literal, mixed, constrained, parameter, RegExp, wildcard', async () => {
  const ranked = ['/12', '/1:x', '/:n(\\d+)', '/:any', /^\/\d+$/, '/*'];
  for (const [index, best] of ranked.entries())
    expect(await winners(ranked.slice(index), ['/12'])).toEqual([String(best)]);
});

test('the search backs out of a specific branch that leads nowhere', async () => {
  const patterns = ['/a/b/c', '/a/:x/d', '/:y/b/e', '/a/*rest'];
  expect(await winners(patterns, ['/a/b/d', '/a/b/e', '/z/b/e'])).toEqual(['/a/:x/d', '/a/*rest', '/:y/b/e']);
});

test('ties go to the longer literal text, then to later segments, then to the text of the pattern', async () => {
  expect(await winners(['/:a.json', '/:a.:b'], ['/x.json'])).toEqual(['/:a.json']);
  expect(await winners(['/:a(\\d+)/:x', '/:b(\\w+)/edit'], ['/1/edit'])).toEqual(['/:b(\\w+)/edit']);
  expect(await winners(['/:b(\\d+)', '/:a(\\w+)'], ['/1'])).toEqual(['/:a(\\w+)']);
});

test('an exact route beats a wildcard that would match nothing', async () => {
  expect(await winners(['{/*rest}', '/'], ['/', '/a'])).toEqual(['/', '{/*rest}']);
});

test('a named verb beats ALL on the same path, but not a more specific ALL', async () => {
  const { app } = await boot({ controllers: [echo('/:a', 'ALL'), echo('/:b'), echo('/me', 'ALL')] });
  expect(app.match('GET', '/x')?.route.method).toBe('GET');
  expect(app.match('purge', '/x')?.route.method).toBe('ALL');
  expect(app.match('GET', '/me')?.route.path).toBe('/me');
});

test("only routes of the request's verb compete", async () => {
  const { http } = await serve({ controllers: [echo('/users/me'), echo('/users/:id', 'DELETE')] });
  await http.delete('/users/me').expect({ route: '/users/:id', params: { id: 'me' } });
});

test.each([
  ['/a', '/a'],
  ['/a', '/a/'],
  ['/:id', '/:slug'],
  ['/:id(\\d+)', '/:n(\\d+)'],
  ['/posts', '/posts/:year?'],
  ['/f/*', '/f/*rest'],
  ['/é', '/%C3%A9'],
])('%s and %s cannot be told apart', async (first, second) => {
  const [problem, ...others] = await bootProblems({ controllers: [echo(first), echo(second)] });
  expect(problem).toMatchObject({ code: 'ROUTE_CONFLICT', message: expect.stringContaining(`GET ${first}`) });
  expect(others).toEqual([]);
});

test('patterns that differ only in case conflict when case is ignored', async () => {
  const problems = await bootProblems({ controllers: [echo('/a'), echo('/A')], caseSensitive: false });
  expect(problems.map(({ code }) => code)).toEqual(['ROUTE_CONFLICT']);
});

test("Express 5's catch-all stands beside a home page", async () => {
  const patterns = ['/{*all}', '/', '/docs/{*page}', '/docs'];
  expect(await winners(patterns, ['/a/b', '/', '/docs/a', '/docs'])).toEqual(patterns);
});
