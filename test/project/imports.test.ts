import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, run } from '../support/outside';

// ESLint loads its configuration as an ES module, which is simpler outside Jest.
const LINT = `
  const eslint = new (require('eslint').ESLint)();
  const cases = JSON.parse(process.argv[1]);
  Promise.all(cases.map(([filePath, source]) => eslint.lintText('import ' + JSON.stringify(source) + ';', { filePath })))
    .then((results) => console.log(JSON.stringify(results.map(([{ errorCount }]) => errorCount === 0))));`;

test('the linter keeps imports pointing one way', async () => {
  const cases: [file: string, source: string, isAllowed: boolean][] = [
    ['packages/http/src/chain/a.ts', '../routing/tree', true],
    ['packages/http/src/routing/a.ts', '../chain/exchange', false],
    ['packages/http/src/compile/input/a.ts', '../../binding/handler-call', false],
    ['packages/http/src/server/a.ts', '@tramline/openapi', false],
    ['packages/core/src/a.ts', '@tramline/http', false],
    ['packages/core/src/a.ts', 'node:http', false],
    ['packages/cli/src/a.ts', '@tramline/openapi', true],
    ['packages/cli/src/a.ts', '../../http/src/index', false],
    ['packages/cli/src/a.ts', 'typescript', false],
    ['samples/blog/src/a.ts', '@tramline/http', false],
    ['test/a.ts', 'tramline', true],
  ];
  const verdicts = JSON.parse(await run(checkout, process.execPath, ['-e', LINT, JSON.stringify(cases)]));
  expect(cases.map(([file, source], index) => [file, source, verdicts[index]])).toEqual(cases);
}, 120_000);

test("each workspace's libraries are peers that the root installs, so that none is bundled", () => {
  const manifest = (folder: string) => JSON.parse(readFileSync(join(checkout, folder, 'package.json'), 'utf8'));
  const root = manifest('.');
  for (const name of ['core', 'http', 'openapi', 'cli']) {
    const { dependencies = {}, peerDependencies = {} } = manifest(`packages/${name}`);
    expect(Object.keys(dependencies).filter((each) => !each.startsWith('@tramline/'))).toEqual([]);
    expect({ ...root.dependencies, ...root.peerDependencies }).toMatchObject(peerDependencies);
  }
});
