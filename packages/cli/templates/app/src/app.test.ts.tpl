import { afterAll, beforeAll, expect, it } from '{{testModule}}';
import request from 'supertest';
import { createApp, type App } from 'tramline';
import definition from './app{{js}}';

let app: App;

// The boot may have to compile the app, which takes a while until there is a cache.
beforeAll(async () => {
  app = await createApp(definition);
}, 60_000);

afterAll(() => app?.close());

it('boots and is ready', async () => {
  await request(app.server).get('/readyz').expect(200);
});

it('describes its API', async () => {
  const { body } = await request(app.server).get('/openapi.json').expect(200);

  expect(body.openapi).toMatch(/^3\.1\./);
});
