import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { AppOptions } from 'tramline';
import { openapi, type OpenApiOptions } from 'tramline/openapi';
import { serve } from '../support/serve';

const validator = new Worker(join(__dirname, 'validator.mjs'));

afterAll(() => validator.terminate());

/** Serves an app, and gives its document once a real validator has accepted it. */
export async function documented(app: AppOptions, options: Partial<OpenApiOptions> = {}) {
  const entry = openapi({ title: 'Test', version: '1', ...options });
  const served = await serve({ ...app, controllers: [...(app.controllers ?? []), entry] });
  const { body: document } = await served.http.get(`${app.prefix ?? ''}/openapi.json`).expect(200);
  await expectValid(document);
  return { ...served, document, paths: document.paths, schemas: document.components.schemas };
}

/** The validator's verdict, and the rules of the specification that its JSON Schema cannot express. */
export async function expectValid(document: any) {
  validator.postMessage(document);
  expect(await once(validator, 'message')).toEqual([{ valid: true }]);

  const paths = Object.keys(document.paths);
  expectDistinct(paths.map((path) => path.replace(/{.*?}/g, '{}')));
  expectDistinct(operationsOf(document).map(({ operationId }) => operationId));
  for (const { path, parameters = [], security = [] } of operationsOf(document)) {
    expectDistinct(parameters.map((each: any) => `${each.in} ${each.name}`));
    const declared = parameters.filter((each: any) => each.in === 'path').map(({ name }: any) => `{${name}}`);
    expect(declared).toEqual(path.match(/{.*?}/g) ?? []);
    for (const name of security.flatMap(Object.keys)) expect(document.components.securitySchemes[name]).toBeDefined();
  }
}

export function operationsOf(document: any): any[] {
  return Object.entries<any>(document.paths).flatMap(([path, item]) =>
    Object.entries<any>(item).map(([verb, operation]) => ({ path, verb, ...operation })),
  );
}

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const json = (schema: object) => ({ 'application/json': { schema } });

function expectDistinct(items: string[]) {
  expect(items).toEqual([...new Set(items)]);
}
