import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { startServer, writeFiles } from '../support/outside';
import { until } from '../support/serve';
import { appWith, buildAndRun, exporting, quick } from './built-app';
import { bin } from './linked-app';

const MAIN = `
  import * as names from '@/names';
  const { existsSync, readFileSync } = require('node:fs');
  const page = __dirname + '/views/page.ejs';
  console.log('http://127.0.0.1:1 has', Object.keys(names).join(), existsSync(page) ? readFileSync(page, 'utf8') : 'none');`;

it('gives dev the output that build gives, through changes to sources, templates, the config and the output', async () => {
  const options = (folder: string) => ({ incremental: true, paths: { '@/*': [`./src/${folder}/*`] } });
  const root = appWith(options('a'), {
    'src/main.ts': MAIN,
    'src/a/names.ts': exporting('a'),
    'src/b/names.ts': exporting('b'),
    'src/views/page.ejs': 'first',
  });
  await buildAndRun(root);
  rmSync(join(root, 'dist'), { recursive: true });

  const { child, output } = await startServer(root, process.execPath, [bin, 'dev']);
  const prints = (text: string) => until(() => output().includes(text), 30_000);
  await prints('has a first');
  writeFiles(root, { 'src/views/page.ejs': 'second' });
  await prints('has a second');
  writeFiles(root, { 'tsconfig.json': { compilerOptions: { ...quick, ...options('b') }, include: ['src'] } });
  await prints('has b second');
  rmSync(join(root, 'src/views'), { recursive: true });
  await prints('has b none');

  writeFiles(root, { 'src/b/types.d.ts': 'export {};', 'src/main.ts': `import '@/types'; ${MAIN}` });
  await prints('The app cannot start.');
  expect(output()).toContain('"@/types" leads through "paths" to src/b/types.d.ts');
  rmSync(join(root, 'dist'), { recursive: true });
  writeFiles(root, { 'src/main.ts': MAIN.replace('has', 'again has') });
  await prints('again has b none');

  child.kill();
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(output()).not.toContain('MODULE_NOT_FOUND');
}, 180_000);
