import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { join } from 'node:path';
import { attempt, checkout, run, writeFiles } from '../support/outside';
import { documented, json, operationsOf, ref } from './document';
import { useTypedApp } from './typed-app';
import { typedCheckerOf } from './typed-validation';

const typed = useTypedApp();
const string = { type: 'string' };
const number = { type: 'number' };
const dateTime = { type: 'string', format: 'date-time' };
const binary = { type: 'string', format: 'binary' };
const object = (properties: object) => ({ type: 'object', properties, required: Object.keys(properties) });

/** The content of each successful response of a path. */
function successesOf(item: any) {
  const responses = Object.entries<any>(Object.values<any>(item)[0].responses);
  return Object.fromEntries(
    responses.filter(([status]) => /^[23]/.test(status)).map(([status, { content }]) => [status, content ?? null]),
  );
}

test('the types that openapi-typescript makes of the document compile, with those of any JSON', async () => {
  const { document } = await documented(typed.options);
  expect(document.components.schemas.Json).toEqual({});
  const bin = (name: string) => join(checkout, 'node_modules/.bin', name);
  writeFiles(typed.folder, {
    'client/openapi.json': document,
    'client/tsconfig.json': { compilerOptions: { strict: true, noEmit: true, types: [], lib: ['es2023'] } },
  });
  await run(typed.folder, bin('openapi-typescript'), ['client/openapi.json', '--output', 'client/api.ts']);
  expect(await attempt(typed.folder, bin('tsc'), ['-p', 'client'])).toMatchObject({ status: 0, stdout: '' });
}, 120_000);

describe('results', () => {
  test('every real response fits its description', async () => {
    const { document, url } = await documented(typed.options);
    const { responseFaults } = typedCheckerOf(document);
    const operations = operationsOf(document).filter(({ path }) => !path.startsWith('/input'));
    const faults: string[] = [];
    for (const operation of operations) {
      for (const query of operation.parameters ? ['', '?other=true'] : ['']) {
        const response = await fetch(url + operation.path + query, { method: operation.verb, redirect: 'manual' });
        faults.push(
          ...(await responseFaults(operation, response)).map((fault) => `${operation.path}${query}: ${fault}`),
        );
      }
    }
    expect(operations).toHaveLength(34);
    expect(faults).toEqual([]);
  });

  test('each has the statuses and media types that it is sent with, and no others', async () => {
    const { paths } = await documented(typed.options);
    const task = json(ref('Task'));
    const expected = {
      page: { 200: json(ref('PageOfTask')) },
      maybe: { 200: task, 204: null },
      nullable: { 200: json({ anyOf: [ref('Task'), { type: 'null' }] }) },
      either: { 200: { ...json(number), 'text/plain': { schema: string } } },
      moved: { 200: task, 302: null, '3XX': null },
      declared: { 200: json(ref('Account')), 204: null },
      void: { 204: null },
      accepted: { 202: null },
      text: { 200: { 'text/plain': { schema: string } } },
      enum: { 200: { 'text/plain': { schema: ref('Priority') } } },
      date: { 200: json(dateTime) },
      csv: { 200: { 'text/csv': { schema: string } } },
      bytes: { 200: { 'application/octet-stream': { schema: binary } } },
      stream: { 200: { 'application/octet-stream': { schema: binary } } },
      file: { 200: { '*/*': { schema: binary } } },
      view: { 200: { 'text/html': { schema: string } } },
      events: { 200: { 'text/event-stream': { schema: string, 'x-event-data': ref('Task') } } },
      money: { 200: json({ type: 'array', items: ref('Money') }) },
      written: { 200: json(number) },
      manual: { 200: { ...json({}), '*/*': { schema: binary } }, 204: null, '3XX': null },
    };
    const found = Object.keys(expected).map((name) => [name, successesOf(paths[`/results/${name}`])]);
    expect(Object.fromEntries(found)).toEqual(expected);
  });

  test('an interceptor keeps the type or wraps it, as it does the result', async () => {
    const { paths } = await documented(typed.options);
    const expected = {
      kept: { 200: json(ref('Task')) },
      inline: { 200: json(ref('Task')) },
      once: { 200: json(object({ data: { type: 'array', items: ref('Task') } })) },
      twice: { 200: json(object({ version: number, body: object({ data: string }) })) },
      void: { 200: json({ type: 'object', properties: {} }) },
      reply: { 302: null, '3XX': null },
      reshaped: { 200: json({}) },
    };
    const found = Object.keys(expected).map((name) => [name, successesOf(paths[`/wrapped/${name}`])]);
    expect(Object.fromEntries(found)).toEqual(expected);
  });

  test('only what is not known is reported', async () => {
    const { logs } = await documented(typed.options);
    expect(logs.map(({ code }) => code)).toEqual(['NOT_DESCRIBED', 'UNKNOWN_RESULT']);
    expect(logs[0].message).toContain('cannot describe what the interceptor inline does to results.');
    expect(logs[1].message).toContain(
      'of ResultsController.manual, ResultsController.unknown, Wrapped.reshaped, whose',
    );
  });
});

describe('components', () => {
  test('a type has one, or two if its input and output differ', async () => {
    const { schemas } = await documented(typed.options);
    expect(Object.keys(schemas).join(' ')).toBe(
      'Account AccountInput Assorted Card Json Money PageOfTask Payment PaymentBank Priority Problem Task Team TeamInput Tree',
    );
    expect(Object.keys(schemas.Account.properties)).toEqual(['name', 'e_mail', 'seats', 'priority']);
    expect(schemas.Account.required).toEqual(['name', 'seats', 'priority']);
    expect(schemas.AccountInput.required).toEqual(['name', 'password']);
    expect(schemas.TeamInput.properties.members.items).toEqual(ref('AccountInput'));
    expect(schemas.Money).toEqual(object({ amount: string }));
  });

  test('a union has a discriminator', async () => {
    const { schemas } = await documented(typed.options);
    const [card, bank] = [ref('Card'), ref('PaymentBank')];
    expect(schemas.Payment).toEqual({
      oneOf: [card, bank],
      discriminator: { propertyName: 'kind', mapping: { card: card.$ref, bank: bank.$ref, giro: bank.$ref } },
    });
  });

  test('doc comments describe types, fields, parameters, operations and tags, and a decorator wins', async () => {
    const { schemas, paths, document } = await documented(typed.options);
    expect(schemas.Priority).toEqual({ ...string, enum: ['low', 'high'], description: 'How urgent a task is.' });
    expect(schemas.Task).toEqual({
      type: 'object',
      description: 'Something to do.',
      properties: {
        id: number,
        title: { ...string, description: 'One line.' },
        priority: ref('Priority'),
        due: { ...dateTime, type: ['string', 'null'] },
        note: { ...string, deprecated: true },
      },
      required: ['id', 'title', 'priority', 'due'],
    });
    expect(paths['/results/page'].get).toMatchObject({
      summary: 'Lists tasks.',
      description: 'The newest come first.',
    });
    expect(paths['/results/inferred'].get).toMatchObject({ summary: 'New words', deprecated: true });
    expect(paths['/input/named/{priority}'].get.parameters[0].description).toBe('Which tasks to list.');
    expect(document.tags).toContainEqual({ name: 'Results', description: 'Each kind of result.' });
  });

  test('a minified bundle has the same document', async () => {
    const outfile = join(typed.folder, 'bundle/app.js');
    const entryPoints = [join(typed.folder, 'src/app.ts')];
    buildSync({ entryPoints, outfile, bundle: true, minify: true, platform: 'node', packages: 'external' });
    const minified = require(outfile).default;
    expect(minified.controllers.map(({ name }: { name: string }) => name)).not.toContain('ResultsController');
    expect((await documented(minified)).document).toEqual((await documented(typed.options)).document);
  });
});

describe('input', () => {
  const task = { id: 1, title: 'a', priority: 'low', due: '2030-01-02T03:04:05Z', note: 'b' };
  const bodies = {
    page: { items: [task], total: 1 },
    tree: { label: 'a', children: [{ label: 'b', children: [] }] },
    payment: { kind: 'giro', iban: 'a' },
    json: [{ a: [null, 1] }],
    team: { members: [{ name: 'Ada', e_mail: 'ada@example.com', password: 'abcd', seats: 2, priority: 'low' }] },
    changes: { name: 'Ada', seats: 2, priority: null },
    untagged: { id: 1 },
    assorted: {
      ...{ point: [1, 2, 'a'], path: ['a', 1], counts: { a: 1 }, byId: { 1: 'a' }, code: 'sku-1' },
      ...{ level: 2, flag: true, labels: ['a'], prices: { a: 1 }, extra: { a: null } },
    },
  };
  const REPLACEMENTS = [
    undefined,
    null,
    true,
    0,
    1,
    1.5,
    '',
    'a',
    'high',
    'card',
    'max',
    'sku-',
    [],
    ['a'],
    [1, 2],
    {},
    { slug: 'a' },
    { 2: 1 },
  ];

  /** The values that differ from this one in one place, or by one more member. */
  function variantsOf(value: unknown): unknown[] {
    if (typeof value !== 'object' || value === null) return REPLACEMENTS;
    const withPart = (key: string | number, part: unknown) =>
      Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: part });
    const changed = Object.entries(value).flatMap(([key, part]) => variantsOf(part).map((each) => withPart(key, each)));
    const added = ['a', 3].map((part) => withPart(Array.isArray(value) ? value.length : 'more', part));
    return [...REPLACEMENTS, ...changed, ...added];
  }

  test.each(['strip', 'reject'] as const)(
    'a body is taken exactly when its schema allows it, under unknown: %s',
    async (unknown) => {
      const { document, paths, url } = await documented({ ...typed.options, validation: { unknown } });
      const { compile } = typedCheckerOf(document);
      const statuses = new Set<number>();
      const disagreements: string[] = [];
      for (const [name, valid] of Object.entries(bodies)) {
        const allows = compile(paths[`/input/${name}`].post.requestBody.content['application/json'].schema);
        const variants = variantsOf(valid).filter((each) => each !== undefined);
        const count = Math.min(60, variants.length);
        const [chosen] = fc.sample(fc.subarray(variants, { minLength: count, maxLength: count }), {
          seed: 12,
          numRuns: 1,
        });
        expect(allows(valid)).toBe(true);
        for (const body of [valid, ...chosen].map((each) => JSON.stringify(each))) {
          const response = await fetch(`${url}/input/${name}`, {
            method: 'POST',
            headers: { 'content-type': 'application/json' },
            body,
          });
          const text = await response.text();
          statuses.add(response.status);
          if (response.ok !== allows(JSON.parse(body))) disagreements.push(`${name} ${body} ${text}`);
        }
      }
      expect(disagreements).toEqual([]);
      expect([...statuses].sort()).toEqual([204, 400]);
    },
  );

  test('the values of a query, a path and the headers have their types, and are required as the server has it', async () => {
    const { paths, http } = await documented(typed.options);
    const parametersOf = (path: string) => paths[`/input/${path}`].get.parameters;
    expect(parametersOf('named/{priority}')).toMatchObject([
      { name: 'priority', in: 'path', required: true, schema: ref('Priority') },
      { name: 'after', in: 'query', required: true, schema: dateTime },
      { name: 'limit', in: 'query', required: false, schema: number },
      {
        name: 'id',
        in: 'query',
        required: false,
        schema: { anyOf: [number, { ...string, pattern: expect.any(String) }] },
      },
      { name: 'x-mode', in: 'header', required: false, schema: { enum: ['fast', 'safe'] } },
    ]);
    expect(parametersOf('search')).toMatchObject([
      { name: 'text', required: false, description: 'Words in the title.', schema: string },
      { name: 'priorities', required: true, schema: { type: 'array', items: ref('Priority'), minItems: 1 } },
      { name: 'range', required: false, style: 'deepObject', schema: { required: ['from', 'to'] } },
    ]);
    expect(parametersOf('counts')).toMatchObject([{ in: 'query', schema: { additionalProperties: number } }]);

    await http.get('/input/named/low?after=2030-01-02T03:04:05Z&id=n1').set('x-mode', 'fast').expect(204);
    await http.get('/input/search?priorities=low&range[from]=1&range[to]=2').expect(204);
    await http.get('/input/counts?a=1').expect(204);
    for (const path of ['named/low', 'named/none?after=2030-01-02T03:04:05Z', 'search', 'counts?a=b']) {
      await http.get(`/input/${path}`).expect(400);
    }
  });
});
