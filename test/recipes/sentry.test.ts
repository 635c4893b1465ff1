// Runs the code of docs/tracing.md as it stands there, with a transport in memory.
import { transformSync } from 'esbuild';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { filesOfPage } from '../support/manual';
import { checkout, run, writeFiles } from '../support/outside';

mkdirSync(join(checkout, '.scratch'), { recursive: true });
const folder = mkdtempSync(join(checkout, '.scratch/sentry-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('under Sentry, errors are reported and spans are named by route', async () => {
  const { code } = transformSync(filesOfPage('tracing.md')['sentry.ts'], { loader: 'ts', format: 'cjs' });
  writeFiles(folder, { 'sentry.js': code });
  const output = await run(__dirname, process.execPath, ['fixtures/under-sentry.js', join(folder, 'sentry.js')]);
  const payloads = (kind: string) =>
    JSON.parse(output).flatMap(([{ type }, payload]) => (type === kind ? [payload] : []));

  const spans = payloads('span').flatMap(({ items }) => items);
  const handlers = spans.filter(({ name }) => name === 'handler show');
  const parents = handlers.map((handler) => spans.find(({ span_id }) => span_id === handler.parent_span_id));
  expect(parents).toMatchObject(
    Array(3).fill({ name: 'GET /users/:id', attributes: { 'http.route': { value: '/users/:id' } } }),
  );
  expect(spans.filter(({ attributes }) => attributes['sentry.op']?.value === 'http.server')).toHaveLength(3);

  for (const name of ['call Digest.send', 'handler Room.name']) {
    const traces = spans.filter((span) => span.name === name).map(({ trace_id }) => trace_id);
    expect(traces.length).toBeGreaterThan(1);
    expect(new Set(traces).size).toBe(traces.length);
  }

  expect(payloads('event').at(-1).user?.id).toBeUndefined();
  expect(payloads('event')).toMatchObject([
    { exception: { values: [{ value: 'No mail server.' }] }, extra: { job: 'Digest.send' } },
    {
      exception: { values: [{ value: 'No database.' }] },
      request: { url: expect.stringContaining('/users/3') },
      contexts: { trace: { trace_id: handlers[2].trace_id } },
    },
  ]);
}, 120_000);
