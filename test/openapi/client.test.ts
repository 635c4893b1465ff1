import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, checkout, run, writeFiles } from '../support/outside';
import { documented } from './document';
import { shop } from './shop';

const client = `
  import createClient from 'openapi-fetch';
  import type { paths } from './api.js';

  export const api = createClient<paths>({ baseUrl: process.argv[2] });

  const lines = [{ sku: 'tea', quantity: 2, extras: [{ sku: 'tin', quantity: 1 }] }];
  const placed = await api.POST('/api/orders', { body: { customer_email: 'ada@example.com', shipping: 'post', lines } });
  const id: number = placed.data!.id;
  const listed = await api.GET('/api/orders', { params: { query: { limit: 5, order: 'desc' } } });
  const noted = await api.PUT('/api/orders/{id}/note', { params: { path: { id } }, body: { text: 'Ring twice' } });
  const refused = await api.GET('/api/orders', { params: { query: { limit: 500 } } });
  const cancelled = await api.DELETE('/api/orders/{id}', { params: { path: { id } }, headers: { authorization: 'Bearer staff' } });
  const gone = await api.GET('/api/orders/{id}', { params: { path: { id } } });

  console.log(JSON.stringify([
    placed.response.status,
    listed.data?.map((order) => [order.customer_email, order.items, order.lines[0].extras?.[0].sku]),
    noted.data?.text,
    refused.error?.errors?.map((issue) => issue.path),
    cancelled.response.status,
    gone.error?.detail,
  ]));`;

const wrong = `import { api } from './client.js';
  api.POST('/api/orders', { body: { customer_email: 'ada@example.com', shipping: 'pigeon', lines: [] } });`;

let folder: string;

beforeAll(() => {
  // Inside the checkout, where openapi-fetch resolves.
  mkdirSync(join(checkout, '.scratch'), { recursive: true });
  folder = mkdtempSync(join(checkout, '.scratch/client-'));
});
afterAll(() => rmSync(folder, { recursive: true }));

test('a client typed from the document calls the running app, and a wrong call does not compile', async () => {
  const { url, document } = await documented(shop);
  const compilerOptions = { strict: true, skipLibCheck: true, target: 'es2023', module: 'node20', types: ['node'] };
  writeFiles(folder, {
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions },
    'openapi.json': document,
    'client.ts': client,
    'wrong.ts': wrong,
  });
  const bin = (name: string) => join(checkout, 'node_modules/.bin', name);
  await run(folder, bin('openapi-typescript'), ['openapi.json', '--output', 'api.ts']);

  const { stdout } = await attempt(folder, bin('tsc'), []);
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^wrong\.ts\(2,\d+\): error TS2322: Type '"pigeon"'/),
  ]);

  expect(JSON.parse(await run(folder, process.execPath, ['client.js', url]))).toEqual([
    201,
    [['ada@example.com', 2, 'tin']],
    'Ring twice',
    ['limit'],
    204,
    'There is no such order.',
  ]);
}, 120_000);
