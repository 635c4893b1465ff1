import { readdirSync, readFileSync } from 'node:fs';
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

test("the root's dependencies are exactly the libraries that the workspaces use", () => {
  const sources = ['core', 'http', 'openapi', 'cli'].flatMap((name) => {
    const folder = join(checkout, 'packages', name, 'src');
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
      /(?<!\.test)\.ts$/.test(file),
    );
    return files.map((file) => readFileSync(join(folder, file), 'utf8'));
  });
  const LIBRARY = /(?:^(?:import|\}) .*from |^import |require\()'((?:@[\w-]+\/)?\w[\w-]*)[/']/gm;
  const used = new Set(sources.flatMap((source) => [...source.matchAll(LIBRARY)].map(([, name]) => name)));
  const { dependencies } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const isLibrary = (name: string) => !/^@(tramline|types)\//.test(name);
  expect([...used].filter(isLibrary).sort()).toEqual(Object.keys(dependencies).filter(isLibrary).sort());
});
