import { join } from 'node:path';
import { tramline } from '../cli/linked-app';
import { checkout, run, startServer } from '../support/outside';
import { RandomTypes } from './random-types';
import { tsc, typedApp } from './typed-app';

const SEED = Number(process.env.SEED ?? 20_261_221);
const TYPES = 150;
const VALUES_EACH = 16;

it(`accepts a JSON value exactly when TypeScript does, with the seed ${SEED}`, async () => {
  const random = new RandomTypes(SEED);
  const types = Array.from({ length: TYPES }, (_, index) => random.type(index % 4));
  const cases = types.flatMap(({ code, sample }, index) =>
    Array.from({ length: VALUES_EACH }, () => ({ index, code, json: JSON.stringify(sample(0)) })),
  );
  const declarations = [...random.declarations, ...types.map(({ code }, index) => `export type T${index} = ${code};`)];
  const root = typedApp({
    'src/models.ts': declarations.join('\n'),
    'src/cases.controller.ts': `
      import { Body, Controller, Post } from 'tramline';
      import type * as models from './models';
      @Controller() export class Cases {
        ${types.map((_, index) => `@Post('/${index}') take${index}(@Body() _body: { value: models.T${index} }): void {}`).join('\n')}
      }`,
    'src/main.ts': `
      import { createApp } from 'tramline';
      import app from './app';
      void createApp(app).then(async (running) => console.log(await running.listen(0, '127.0.0.1')));`,
    // JSON is also a type, of which it is the only value. A value of that type is not checked for unknown fields.
    'oracle/cases.ts': [
      "import type * as models from '../src/models'; declare function value<Json>(): Json;",
      ...cases.map(({ index, json }, line) => `export const case${line}: models.T${index} = value<${json}>();`),
    ].join('\n'),
    'oracle/tsconfig.json': {
      compilerOptions: { strict: true, noEmit: true, types: [], lib: ['es2023'], skipLibCheck: true },
    },
  });

  const [written, { stdout }] = await Promise.all([tramline(root, ['types']), tsc(root, '-p', 'oracle')]);
  expect(written).toMatchObject({ status: 0, stderr: '' });
  expect(stdout).not.toMatch(/^src|error TS1\d{3}:/m);
  const refused = new Set([...stdout.matchAll(/^oracle\/cases\.ts\((\d+),/gm)].map(([, line]) => Number(line) - 2));
  expect(refused.size / cases.length).toBeGreaterThan(0.25);
  expect(refused.size / cases.length).toBeLessThan(0.75);

  await run(root, join(checkout, 'node_modules/.bin/esbuild'), [
    'src/main.ts',
    '--bundle',
    '--platform=node',
    '--packages=external',
    '--outdir=dist',
  ]);
  const { url } = await startServer(root, process.execPath, ['dist/main.js']);
  const disagreements: string[] = [];
  for (const [line, { index, code, json }] of cases.entries()) {
    const response = await fetch(`${url}/${index}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: `{"value":${json}}`,
    });
    const text = await response.text();
    if (response.status !== (refused.has(line) ? 400 : 204))
      disagreements.push(`${json} as ${code}: ${response.status} ${text}`);
  }
  expect(disagreements.sort((a, b) => a.length - b.length).slice(0, 20)).toEqual([]);
}, 300_000);
