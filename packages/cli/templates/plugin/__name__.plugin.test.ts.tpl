import { expect, it } from '@jest/globals';
import request from 'supertest';
import { createApp, route } from 'tramline';
import { {{camelName}}Plugin } from './{{name}}.plugin{{js}}';

/** Sends one request to an app that has the plugin, and gives what was logged. */
async function linesLogged(slowMs: number): Promise<object[]> {
  const lines: object[] = [];
  const keep = (fields: object, message: string) => lines.push({ ...fields, message });
  const app = await createApp({
    plugins: [{{camelName}}Plugin({ slowMs })],
    controllers: [route('GET', '/items/:id', () => ({ name: 'First' }))],
    logger: { info() {}, warn: keep, error: keep },
  });
  try {
    await request(app.server).get('/items/1').expect(200);
  } finally {
    // A finalizer runs after the response, and close() waits for it.
    await app.close();
  }
  return lines;
}

it('logs a slow request', async () => {
  expect(await linesLogged(0)).toMatchObject([
    { message: 'The request was slow.', method: 'GET', route: '/items/:id', status: 200 },
  ]);
});

it('logs nothing for a fast request', async () => {
  expect(await linesLogged(60_000)).toEqual([]);
});
