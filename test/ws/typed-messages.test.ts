import { generatedApp } from '../typed-input/generated';
import { connect, refusalOf, serveSockets } from './client';

const { options } = generatedApp('sockets');

async function join() {
  const { url } = await serveSockets(options());
  return { url, ...(await connect(`${url}/rooms/7`)) };
}

test('a message is checked, converted and stripped by its declared type', async () => {
  const { url, ask } = await join();
  const move = { piece: 'king', to: [1, 2], at: '2030-01-02T03:04:05Z', admin: true };
  expect((await ask('move', move)).data).toEqual({ id: 7, keys: ['piece', 'to', 'at'], year: 2030 });
  const { data } = await ask('move', { piece: 'queen', to: [1, '2'] });
  expect(data).toMatchObject({ status: 400, errors: [{ path: 'piece' }, { path: 'to[1]' }] });
  expect((await ask('move')).data).toMatchObject({ status: 400 });
  expect([(await ask('optional')).data, (await ask('optional', 2)).data]).toEqual(['none', 2]);
  expect(await refusalOf(`${url}/rooms/x`)).toMatchObject({ status: 400 });
});

test('a result is cut down to its return type or its @Returns, before any interceptor', async () => {
  const { ask } = await join();
  expect((await ask('users')).data).toEqual([{ name: 'Ada' }]);
  expect((await ask('wrapped')).data).toEqual({ name: 'Ada', wrapped: true });
  expect((await ask('schema')).data).toEqual({ name: 'Ada' });
  expect(await ask('void')).toEqual({ event: 'void', id: 1 });
});
