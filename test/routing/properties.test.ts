import fc from 'fast-check';
import { match } from 'path-to-regexp';
import { BootError, createApp, type App } from 'tramline';
import { echo } from '../support/routes';
import { boot, rawRequest, serve } from '../support/serve';
import { INNER_SEGMENTS, LAST_SEGMENTS, patternOf, referenceMatch, type ModelRoute } from './reference-matcher';

const seed = 20_261;
const appOf = (controllers: any[], options = {}) => createApp({ controllers, logger: false, ...options });
const textOf = (units: string[], maxLength: number, minLength = 0) =>
  fc.array(fc.constantFrom(...units), { minLength, maxLength }).map((parts) => parts.join(''));

const modelRoute = fc
  .tuple(
    fc.constantFrom('GET', 'GET', 'POST', 'ALL'),
    fc.array(fc.constantFrom(...INNER_SEGMENTS), { maxLength: 3 }),
    fc.option(fc.constantFrom(...LAST_SEGMENTS), { freq: 2 }),
  )
  .map(([method, inner, last]): ModelRoute => ({ method, segments: last ? [...inner, last] : inner }));
const modelRoutes = fc.uniqueArray(modelRoute, {
  minLength: 5,
  maxLength: 30,
  size: 'max',
  selector: (each) => each.method + patternOf(each),
});
const modelPaths = fc.array(
  fc
    .tuple(textOf(['/a', '/b', '/ab', '/1', '/a1', '/a-x.b', '/a-1', '/1.b'], 4), fc.boolean())
    .map(([path, slash]) => (slash || !path ? `${path}/` : path)),
  { minLength: 30, maxLength: 30 },
);
const appOfModel = (routes: ModelRoute[]) => appOf(routes.map((each) => echo(patternOf(each), each.method)));

function answer(app: App, method: string, path: string) {
  const found = app.match(method, path);
  return found && { method: found.route.method, path: found.route.path, params: found.params };
}

test('the order of declaration never changes which route answers', async () => {
  const orders = modelRoutes.chain((routes) =>
    fc.tuple(fc.constant(routes), fc.shuffledSubarray(routes, { minLength: routes.length })),
  );
  await fc.assert(
    fc.asyncProperty(orders, modelPaths, async ([routes, shuffled], paths) => {
      const [first, second] = [await appOfModel(routes), await appOfModel(shuffled)];
      expect(paths.map((path) => answer(second, 'GET', path))).toEqual(paths.map((path) => answer(first, 'GET', path)));
    }),
    { seed, numRuns: 100 },
  );
});

test('the table agrees with a naive matcher', async () => {
  let matches = 0;
  await fc.assert(
    fc.asyncProperty(modelRoutes, modelPaths, fc.constantFrom('GET', 'POST', 'PUT'), async (routes, paths, method) => {
      const app = await appOfModel(routes);
      const expected = paths.map((path) => referenceMatch(routes, method, path));
      matches += expected.filter(Boolean).length;
      expect(paths.map((path) => answer(app, method, path))).toEqual(expected);
    }),
    { seed, numRuns: 200 },
  );
  expect(matches).toBeGreaterThan(2000);
});

test('the table agrees with path-to-regexp on the syntax that they share', async () => {
  const forms = ['/a', '/é', '/:$', '/a-:$', '/:$.b', '/:$-:$', '/:$-:$-:$', '/:$.:$-:$', '/:$--:$', '/:$-a-:$'];
  const endings = ['', '', '{/:$}', '{/:$}{/:$}', '/:${.:$}', '/*$', '/a*$', '{/*$}'];
  const pattern = fc.tuple(textOf(forms, 2, 1), fc.constantFrom(...endings)).map((parts) => {
    let count = 0;
    return parts.join('').replaceAll('$', () => `p${count++}`);
  });
  const filler = textOf(['a', 'b', 'A', '-', '-', 'a.b', '%20', '%C3%A9'], 3);
  let matches = 0;
  await fc.assert(
    fc.asyncProperty(pattern, fc.infiniteStream(filler), fc.boolean(), async (written, fillers, caseSensitive) => {
      const app = await appOf([echo(written)], { caseSensitive });
      const theirs = match(written, { sensitive: caseSensitive, encodePath: encodeURI });
      const fill = () => fillers.next().value as string;
      for (let round = 0; round < 25; round++) {
        const filled = written
          .replace(/\{(.*?)\}/g, (_, part) => (fill().length % 2 ? part : ''))
          .replace(/:p\d+|\*p\d+/g, (name) => (name[0] === '*' ? `${fill()}/${fill()}` : fill()));
        const url = filled.replaceAll('/é', '/%C3%A9') + (round % 5 === 0 ? '/' : '');
        // Dot segments are refused here, and path-to-regexp compares literals before it decodes them.
        if (/\/\.(\/|$)/.test(url)) continue;
        const found = theirs(url);
        const expected =
          found &&
          Object.fromEntries(Object.entries(found.params).map(([name, value]) => [name, [value].flat().join('/')]));
        if (expected && Object.values(expected).includes('.')) continue;
        matches += Number(Boolean(found));
        expect([url, app.match('GET', url)?.params ?? false]).toEqual([url, expected]);
      }
    }),
    { seed, numRuns: 300 },
  );
  expect(matches).toBeGreaterThan(2000);
});

const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  textOf(
    [...'/:*?{}()[]\\."%-#\0', '/', ':a', ':b', '/a', '\\d+', '%2F', '%2e', '%C3', '\ud800', 'İ', '(?<x>', '\\p{L}'],
    12,
  ),
);

test('any string as a pattern boots, or is a boot problem with a fix', async () => {
  await fc.assert(
    fc.asyncProperty(anyText, anyText, fc.boolean(), async (pattern, url, caseSensitive) => {
      const outcome = await appOf([echo(pattern)], { caseSensitive }).catch((error) => error);
      if (outcome instanceof BootError)
        expect(outcome.problems).toEqual([
          expect.objectContaining({ code: 'BAD_PATTERN', fix: expect.stringMatching(/\w/) }),
        ]);
      else
        for (const each of [url, pattern])
          expect([undefined, outcome.routes()[0]]).toContain(outcome.match('GET', each)?.route);
    }),
    { seed, numRuns: 1500 },
  );
});

const EVERY_FORM = ['/a', '/:x', '/:a-:b-:c/x', '/a/:n(\\d+)', '/a/*rest', '/:p/:q{.:ext}', /^\/a(.*)z$/];

test('any string as a URL is a match, a miss or a 400', async () => {
  const { port, logs } = await serve({ controllers: EVERY_FORM.map((pattern) => echo(pattern)) });
  const statuses = new Set();
  await fc.assert(
    fc.asyncProperty(anyText, async (text) => {
      statuses.add((await rawRequest(port, `/${text.replace(/[\r\n]/g, '')}`)).status);
    }),
    { seed, numRuns: 400 },
  );
  expect([statuses, logs]).toEqual([new Set([200, 400, 404]), []]);
});

test('matching is linear: URLs of megabytes that would take a quadratic matcher hours still end', async () => {
  const patterns = [
    '/:a-:b-:c',
    '/:a-:b-:c.json',
    '/:a--:b--:c/x',
    '/:a.:b-:c',
    '/:n(\\d+)_:a-:b-:c.z',
    '/:a/:b/:c/*rest',
  ];
  const { app } = await boot({ controllers: patterns.map((pattern) => echo(pattern)) });
  const long = (unit: string) => unit.repeat(1_000_000);
  expect(app.match('GET', `/${long('-')}/y`)).toBeUndefined();
  expect(app.match('GET', `/1_${long('a-')}/y`)).toBeUndefined();
  expect(app.match('GET', `/${long('a.')}`)).toBeUndefined();
  expect(app.match('GET', `/${long('a-')}b`)?.params.c).toBe('b');
  expect(app.match('GET', long('/a'))?.params.rest).toHaveLength(1_999_993);
});
