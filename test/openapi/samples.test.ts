import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { group, type AppOptions, type Provider } from 'tramline';
import { openapi } from 'tramline/openapi';
import { SigningKey } from '../../samples/realworld/src/auth/signing-key';
import { Database } from '../../samples/realworld/src/database/database';
import { serve } from '../support/serve';
import { expectValid, operationsOf } from './document';

const appFile = (sample: string) => join(__dirname, '../../samples', sample, 'src/app.ts');
const samples = readdirSync(join(__dirname, '../../samples')).filter((sample) => existsSync(appFile(sample)));

/** Describing an app needs no database. */
const overrides: Record<string, Provider[]> = {
  realworld: [Database, SigningKey].map((provide) => ({ provide, useValue: {} }) as Provider),
};

test.each(samples)('the validator accepts the document of the %s sample, which has all its routes', async (sample) => {
  const options: AppOptions = require(appFile(sample)).default;
  const entry = openapi({ title: sample, version: '1', page: false, skip: options.guards });
  const added = group({ path: '/added', controllers: [entry] });
  const { app, http } = await serve({
    ...options,
    controllers: [...options.controllers!, added],
    overrides: overrides[sample],
    logger: false,
    shutdown: {},
  });
  const methods = app
    .routes()
    .flatMap(({ controller, handler }) => (controller ? `${controller.name}_${handler}` : []));

  // The sample's own entry too, if it has one.
  const entries = app.routes().filter(({ path }) => path.endsWith('/openapi.json'));
  expect(entries).not.toEqual([]);
  for (const { path } of entries) {
    const { body } = await http.get(path).expect(200);
    await expectValid(body);
    expect(operationsOf(body).map(({ operationId }) => operationId)).toEqual(expect.arrayContaining(methods));
  }
});
