import { join } from 'node:path';
import { bothWays, expectBothWays, expectHashHidden, linkedApp, RESULT_ONLY } from '../support/library-copies';
import { emptyFolder, run, writeFiles } from '../support/outside';

/** These give a transform its value as the first of three arguments. */
const OLD_VERSIONS = ['0.2.3', '0.3.1'];
const VERSIONS = [...OLD_VERSIONS, '0.3.2', '0.4.0', '0.5.0'];

let store: string;

beforeAll(async () => {
  store = emptyFolder();
  writeFiles(store, { 'package.json': { private: true } });
  await run(store, 'npm', ['install', ...VERSIONS.map((version) => `v${version}@npm:class-transformer@${version}`)]);
});

it.each(VERSIONS)('honours the decorators of class-transformer %s', async (version) => {
  const copies = { 'class-transformer': join(store, 'node_modules', `v${version}`) };
  const transform = OLD_VERSIONS.includes(version) ? '(value) => value + "!"' : undefined;
  const toPlain = version < '0.5' ? 'classToPlain' : undefined;
  await expectBothWays(linkedApp(bothWays({ transform, toPlain }), copies));
  await expectHashHidden(linkedApp(RESULT_ONLY, copies));
});
