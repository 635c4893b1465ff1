import { afterAll, beforeAll, expect, it } from '{{testModule}}';
import request from 'supertest';
import { createApp, type App } from 'tramline';
import { types } from '../tramline.gen{{js}}';
import { GreetingsController } from './greetings.controller{{js}}';

let app: App;

beforeAll(async () => {
  app = await createApp({ types, controllers: [GreetingsController] });
});

afterAll(() => app?.close());

it('greets by name', async () => {
  await request(app.server).post('/greetings').send({ name: 'Ada' }).expect(200, { message: 'Hello, Ada!' });
});

it('refuses an empty name', async () => {
  const { body } = await request(app.server).post('/greetings').send({ name: '' }).expect(400);

  expect(body.errors).toMatchObject([{ in: 'body', path: 'name' }]);
});
