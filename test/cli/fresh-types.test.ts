import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, emptyFolder, startServer, writeFiles } from '../support/outside';
import { until } from '../support/serve';
import { appWith } from './built-app';
import { bin, link, tramline } from './linked-app';

const APP = `
  import { defineApp } from 'tramline';
  import { controllers, types } from './tramline.gen';
  export default defineApp({ types, controllers });`;

const MAIN = `
  import { createApp } from 'tramline';
  import definition from './app';
  createApp(definition).then((app) => app.listen(0)).then(console.log);`;

const controller = (name: string, parameters = '') => `
  import { Body, Controller, Get } from 'tramline';
  import type { Cat } from './cat';
  const row = { name: 'Tom', age: 3 };
  @Controller('/${name.toLowerCase()}')
  export class ${name} { @Get() get(${parameters}): Cat { return row; } }`;

const catWith = (fields: string) => `export interface Cat { ${fields} }`;
const read = (root: string, file: string) => readFileSync(join(root, file), 'utf8');

/** It imports tramline.gen.ts, which is not there yet. */
function typedApp(folder = 'src') {
  return appWith(
    { emitDecoratorMetadata: false },
    {
      [`${folder}/app.ts`]: APP,
      [`${folder}/main.ts`]: MAIN,
      [`${folder}/cat.ts`]: catWith('name: string'),
      [`${folder}/cats.controller.ts`]: controller('Cats'),
    },
  );
}

it('restarts once for each save under dev, and never on a stale file', async () => {
  const root = typedApp();
  const { child, output } = await startServer(root, process.execPath, [bin, 'dev']);
  const urls = () => output().match(/^http:.*\n/gm)!;
  const get = (path: string) => fetch(urls().at(-1)!.trim() + path).then((response) => response.text());
  const restarted = (count: number) => until(() => urls().length > count, 60_000);
  expect(await get('/cats')).toBe('{"name":"Tom"}');

  writeFiles(root, { 'src/cat.ts': catWith('name: string; age: number') });
  await restarted(1);
  expect(await get('/cats')).toBe('{"name":"Tom","age":3}');

  writeFiles(root, { 'src/dogs.controller.ts': controller('Dogs', '@Body() body: { bark: () => void }') });
  await until(() => output().includes("The app's types cannot be used. The last good server is still up."), 60_000);
  expect(output()).toMatch(/dogs.controller.ts:\d+: Cannot check/);

  rmSync(join(root, 'src/dogs.controller.ts'));
  await restarted(2);
  expect(read(root, 'src/tramline.gen.ts')).not.toContain('Dogs');

  child.kill();
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(output().match(/Restarting/g)).toHaveLength(2);
  expect(output()).not.toMatch(/STALE|does not compile|ended/);
}, 240_000);

it('is written by inspection, refused by check when stale, and found by build wherever it lies', async () => {
  const root = typedApp('src/server');
  const app = ['--app', 'src/server/app.ts'];
  expect((await tramline(root, ['routes', ...app])).stdout).toContain('Cats.get');

  writeFiles(root, { 'src/server/cat.ts': catWith('age: number') });
  expect(await tramline(root, ['check', ...app])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('src/server/tramline.gen.ts is stale'),
  });

  expect(await tramline(root, ['build'])).toMatchObject({ status: 0 });
  expect(read(root, 'dist/server/tramline.gen.js')).toContain("'age'");
  expect(existsSync(join(root, 'src/tramline.gen.ts'))).toBe(false);
}, 120_000);

it('is fresh in a new app that no compiler has seen', async () => {
  const folder = emptyFolder();
  const root = join(folder, 'shop');
  await tramline(folder, ['new', 'shop', '--no-install', '--from', 'npm:@acme/tramline', '--esm']);
  link(checkout, join(root, 'node_modules/tramline'));
  for (const name of ['typescript', 'class-validator', '@types/node']) {
    link(join(checkout, 'node_modules', name), join(root, 'node_modules', name));
  }
  // If this fails, templates/app/src/tramline.gen.ts.tpl needs the text that the command now writes.
  expect(await tramline(root, ['types', '--check'])).toMatchObject({ status: 0, stderr: '' });
}, 120_000);
