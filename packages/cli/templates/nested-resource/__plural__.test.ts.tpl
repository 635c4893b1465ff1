import { afterEach, beforeEach, expect, it } from '@jest/globals';
import request from 'supertest';
import { createApp, type App } from 'tramline';
{{importTypes}}import { {{Plural}}Controller } from './{{plural}}.controller{{js}}';

const path = '/{{parents}}/1/{{plural}}';
const otherPath = '/{{parents}}/2/{{plural}}';

let app: App;

beforeEach(async () => {
  app = await createApp({ {{typesOption}}controllers: [{{Plural}}Controller] });
});

afterEach(() => app?.close());

async function create(fields: object) {
  const { body } = await request(app.server).post(path).send(fields).expect(201);
  return body;
}

it('creates and reads', async () => {
  const item = await create({ name: 'First' });

  expect(item).toMatchObject({ id: expect.any(Number), name: 'First' });
  await request(app.server).get(`${path}/${item.id}`).expect(200, item);
});

it('lists in either order', async () => {
  const first = await create({ name: 'First' });
  const second = await create({ name: 'Second' });

  await request(app.server).get(path).expect(200, [first, second]);
  await request(app.server).get(`${path}?order=desc`).expect(200, [second, first]);
});

it('updates only the fields that are sent', async () => {
  const item = await create({ name: 'First', description: 'Kept' });

  await request(app.server)
    .patch(`${path}/${item.id}`)
    .send({ name: 'Renamed' })
    .expect(200, { ...item, name: 'Renamed' });
});

it('removes, and then answers 404', async () => {
  const { id } = await create({ name: 'First' });

  await request(app.server).delete(`${path}/${id}`).expect(204);
  await request(app.server).get(`${path}/${id}`).expect(404);
  await request(app.server).patch(`${path}/${id}`).send({ name: 'Renamed' }).expect(404);
  await request(app.server).delete(`${path}/${id}`).expect(404);
});

it('refuses an empty name', async () => {
  const { body } = await request(app.server).post(path).send({ name: '' }).expect(400);

  expect(body.errors).toMatchObject([{ in: 'body', path: 'name' }]);
});

it("keeps one {{parentLabel}}'s {{labels}} from another", async () => {
  const item = await create({ name: 'First', {{parentId}}: 2 });

  await request(app.server).get(otherPath).expect(200, []);
  await request(app.server).get(`${otherPath}/${item.id}`).expect(404);
  await request(app.server).patch(`${otherPath}/${item.id}`).send({ name: 'Taken' }).expect(404);
  await request(app.server).delete(`${otherPath}/${item.id}`).expect(404);
  await request(app.server).get(path).expect(200, [item]);
});
