import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSourceFile, isCallExpression, ScriptTarget, type Node } from 'typescript';
import { RUNTIMES } from '../runtimes/runtime-list';
import { checkout } from '../support/outside';

const textOf = (file: string) => readFileSync(join(checkout, file), 'utf8');
const [table] = textOf('docs/toolchains.md').match(/(^\|.*\n)+/m)!;
const rows = table
  .trim()
  .split('\n')
  .slice(2)
  .map((line) => line.split('|').map((cell) => cell.trim()))
  .map(([, kind, name, , test]) => ({ kind, name, test }));

/** The titles of the tests and groups that run, with the tables that fill them in. */
function titlesIn(file: string): string[] {
  const source = createSourceFile(file, textOf(file), ScriptTarget.Latest, true);
  const titles: string[] = [];
  const visit = (node: Node): void => {
    if (isCallExpression(node)) {
      const callee = node.expression.getText();
      if (/^(describe|test|it)\.(skip|todo|failing)/.test(callee)) return;
      if (/^(describe|test|it)\b/.test(callee)) titles.push(node.arguments[0].getText());
    }
    node.forEachChild(visit);
  };
  visit(source);
  return titles;
}

test.each(rows)('the row of $name names a test that CI runs', ({ test }) => {
  const [, name, title] = /^`(\S+)`: `(.+)`$/.exec(test)!;
  const file = `test/${name}.test.ts`;
  expect(titlesIn(file)).toContainEqual(expect.stringContaining(title));
  const [, ownScript] = /^test\/(system|runtimes)\//.exec(file) ?? [];
  expect(textOf('.ci/run')).toContain(ownScript ? `npm run test:${ownScript}` : 'npm test');
});

test('the runtimes of the table are those that the suite runs on', () => {
  expect(rows.filter(({ kind }) => kind === 'Runtime').map(({ name }) => name)).toEqual(RUNTIMES);
});
