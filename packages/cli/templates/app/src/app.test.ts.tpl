import { afterAll, beforeAll, expect, it } from '@jest/globals';
import request from 'supertest';
import { createApp, type App } from 'tramline';
import definition from './app{{js}}';

let app: App;

// scan() compiles each controller that it finds, which takes a while until Jest has a cache.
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
