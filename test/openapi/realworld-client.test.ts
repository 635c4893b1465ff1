import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expectValid, operationsOf } from './document';
import { checkout, run, writeFiles } from '../support/outside';
import { useApi } from '../realworld/support/api';

const api = useApi();
const documentOf = async (): Promise<any> => (await fetch(`${api.url}/openapi.json`)).json();

let folder: string;

beforeAll(() => {
  // Inside the checkout, where openapi-fetch resolves.
  mkdirSync(join(checkout, '.scratch'), { recursive: true });
  folder = mkdtempSync(join(checkout, '.scratch/tour-'));
});
afterAll(() => rmSync(folder, { recursive: true }));

test('every operation has a summary, and a success that is 204 or has a schema with no part left open', async () => {
  const document = await documentOf();
  await expectValid(document);
  const operations = operationsOf(document);
  expect(operations).toHaveLength(19);
  for (const { operationId, summary, responses } of operations) {
    const [status, ...others] = Object.keys(responses).filter((each) => each.startsWith('2'));
    const isEmpty = operationId.endsWith('_delete');
    expect([operationId, others, status === '204', typeof summary]).toEqual([operationId, [], isEmpty, 'string']);
    if (!isEmpty) expect(JSON.stringify(responses[status].content['application/json'].schema)).not.toContain('{}');
  }
  expect(JSON.stringify(document.components.schemas)).not.toContain('{}');
});

test('a client made by openapi-typescript compiles with no cast, and calls every operation', async () => {
  const document = await documentOf();
  const tour = readFileSync(join(__dirname, 'fixtures/realworld-tour.ts'), 'utf8');
  expect(tour).not.toMatch(/\bas\b|\bany\b|[\w)\]]![.,;)]/);
  const compilerOptions = { strict: true, skipLibCheck: true, target: 'es2023', module: 'node20', types: ['node'] };
  writeFiles(folder, {
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions },
    'openapi.json': document,
    'tour.ts': tour,
  });
  const bin = (name: string) => join(checkout, 'node_modules/.bin', name);
  await run(folder, bin('openapi-typescript'), ['openapi.json', '--output', 'api.ts']);
  await run(folder, bin('tsc'), []);

  const called: string[] = JSON.parse(await run(folder, process.execPath, ['tour.js', api.url]));
  const operations = operationsOf(document).map(({ verb, path }) => `${verb.toUpperCase()} ${path}`);
  expect(called.sort()).toEqual(operations.sort());
}, 120_000);
