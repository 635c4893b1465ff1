import { join } from 'node:path';
import { link } from '../cli/linked-app';
import { startServer } from '../support/outside';
import { files, manifest } from './apps/projects';
import { readTypes, tsc, typedApp } from './typed-app';

it('serves an ES module app with a referenced project and no strictNullChecks', async () => {
  const root = typedApp(files, {}, manifest);
  link(join(root, 'shared'), join(root, 'node_modules/shared'));
  const read = await readTypes(root);
  expect(read).toMatchObject({
    status: 0,
    stderr: '',
    controllers: ['./notes.controller.js#About', './notes.controller.js#Notes'],
  });
  expect(read.types.named.Contact.type.class).toBe('shared#Contact');
  expect(await tsc(root, '-b')).toMatchObject({ status: 0, stdout: '' });

  const { url } = await startServer(root, process.execPath, ['dist/main.js']);
  const post = (email: string) =>
    fetch(`${url}/notes`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ text: null, to: { email } }),
    });
  expect((await post('nobody')).status).toBe(400);
  expect(await (await post('a@b.example')).json()).toEqual({
    text: null,
    greeting: 'Hello, a@b.example',
    tags: ['new'],
    owner: 'me',
  });
}, 180_000);
