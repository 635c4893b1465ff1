import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, emptyFolder, startServer, writeFiles } from '../support/outside';

const main = `
  const { createApp } = require('tramline');
  const { openapi } = require('tramline/openapi');
  createApp({ controllers: [openapi({ title: 'Tea <3', version: '1' })] }).then((app) => app.listen(0)).then(console.log);`;

/** What looks for swagger-ui-dist is copied, since through a link it would find the checkout's. */
function installedApp() {
  const root = emptyFolder();
  const modules = join(root, 'node_modules');
  mkdirSync(join(modules, '@tramline'), { recursive: true });
  for (const name of ['package.json', 'dist']) {
    cpSync(join(checkout, name), join(modules, 'tramline', name), { recursive: true });
    cpSync(join(checkout, 'packages/openapi', name), join(modules, '@tramline/openapi', name), { recursive: true });
  }
  for (const name of ['core', 'http']) symlinkSync(join(checkout, 'packages', name), join(modules, '@tramline', name));
  writeFiles(root, { 'main.js': main });
  return root;
}

test('without swagger-ui-dist the document is served, and the page says what to install', async () => {
  const root = installedApp();
  const { url } = await startServer(root, process.execPath, ['main.js']);
  expect(await (await fetch(`${url}/openapi.json`)).json()).toMatchObject({ info: { title: 'Tea <3' } });
  const page = await (await fetch(`${url}/docs`)).text();
  expect(page).toContain('npm install swagger-ui-dist');
  expect(page).not.toMatch(/<script|<3/);
  expect((await fetch(`${url}/docs/swagger-ui.css`)).status).toBe(404);

  symlinkSync(join(checkout, 'node_modules/swagger-ui-dist'), join(root, 'node_modules/swagger-ui-dist'));
  const restarted = await startServer(root, process.execPath, ['main.js']);
  expect(await (await fetch(`${restarted.url}/docs`)).text()).toContain('swagger-ui-bundle.js');
  expect((await fetch(`${restarted.url}/docs/swagger-ui.css`, { method: 'HEAD' })).status).toBe(200);
});
