import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { catalogue } from './catalogue';

const [problems, warnings] = readFileSync(join(__dirname, '../../../../../docs/boot-problems.md'), 'utf8').split(
  '## Warnings',
);
const codesIn = (text: string) => [...text.matchAll(/^\| `([A-Z_]+)`/gm)].map(([, code]) => code).sort();

test('the manual lists every code of the catalogue, and no other', () => {
  expect(codesIn(problems)).toEqual(Object.keys(catalogue.problems).sort());
  expect(codesIn(warnings)).toEqual(Object.keys(catalogue.warnings).sort());
});
