import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { startServer, writeFiles } from '../support/outside';
import { until } from '../support/serve';
import { bin, controller, linkedApp } from './linked-app';

/** Takes the port of the run before it, and holds it for a while after SIGTERM. */
const MAIN = `
  import { existsSync, readFileSync, writeFileSync } from 'node:fs';
  import { createApp } from 'tramline';
  import definition from './app';
  createApp({ ...definition, shutdown: { signals: true, delayMs: 300 } }).then(async (app) => {
    const url = await app.listen(existsSync('port') ? readFileSync('port', 'utf8') : 0);
    writeFileSync('port', new URL(url).port);
    console.log(url);
  });`;

it('follows edits on one port, outlives errors, and takes the server with it when stopped', async () => {
  const root = linkedApp({
    'src/main.ts': MAIN,
    'src/cats.controller.ts': controller('Cats', 'first'),
    'src/dogs.controller.ts': controller('Dogs'),
  });
  const { url, child, output } = await startServer(root, process.execPath, [bin, 'dev']);
  const get = (path: string) => fetch(url + path).then((response) => response.text(), String);
  const saveCats = (source: string) => writeFiles(root, { 'src/cats.controller.ts': source });
  const eventually = (condition: () => unknown) => until(condition, 60_000);
  expect([await get('/cats'), await get('/dogs')]).toEqual(['first', 'Dogs']);

  saveCats(`${controller('Cats', 'broken')} const count: number = 'many';`);
  await eventually(() => output().includes('The last good server is still up'));
  expect(output()).toMatch(/src\/cats.controller.ts.*TS2322/);
  expect(await get('/cats')).toBe('first');

  rmSync(join(root, 'src/dogs.controller.ts'));
  saveCats(controller('Cats', 'second'));
  await eventually(async () => (await get('/cats')) === 'second');
  expect(await get('/dogs')).toContain('Not Found');

  saveCats('throw new Error("Not today");');
  await eventually(() => output().includes('The app ended with status 1'));
  saveCats(controller('Cats', 'third'));
  await eventually(async () => (await get('/cats')) === 'third');
  expect(output()).not.toMatch(/EADDRINUSE|TS6053|\[\d+m/);

  child.kill();
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(await get('/cats')).toContain('fetch failed');
}, 120_000);
