import { checkout, run } from '../support/outside';

// ESLint loads its configuration as an ES module, which is simpler outside Jest.
const LINT = `
  const eslint = new (require('eslint').ESLint)();
  const cases = JSON.parse(process.argv[1]);
  Promise.all(cases.map(([name, code]) => eslint.lintText(code, { filePath: 'packages/' + name + '/src/a.ts' })))
    .then((results) => results.map(([{ messages }]) => !messages.some(({ ruleId }) => /restricted-imports/.test(ruleId))))
    .then((verdicts) => console.log(JSON.stringify(verdicts)));`;

test('the linter keeps plugins to the names that tramline exports', async () => {
  const cases: [name: string, code: string, isAllowed: boolean][] = [
    ...['config', 'schedule', 'otel', 'nest'].flatMap((name): typeof cases => [
      [name, "import { BootError, plugin, type StepEvent } from '@tramline/http';", true],
      [name, "import { planOf } from '@tramline/http';", false],
    ]),
    ['otel', "import type { AppPlan } from '@tramline/http';", false],
    ['otel', "import * as http from '@tramline/http';", false],
    ['otel', "export { planOf } from '@tramline/http';", false],
    ['otel', "import { token } from '@tramline/core';", false],
    ['ws', "import { planOf } from '@tramline/http';", true],
  ];
  const verdicts = JSON.parse(await run(checkout, process.execPath, ['-e', LINT, JSON.stringify(cases)]));
  expect(cases.map(([name, code], index) => [name, code, verdicts[index]])).toEqual(cases);
}, 120_000);
