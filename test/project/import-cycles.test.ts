import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkout } from '../support/outside';

const root = join(checkout, 'packages/http/src');
const textOf = (file: string) => readFileSync(join(root, `${file}.ts`), 'utf8');
const sources = readdirSync(root, { recursive: true, encoding: 'utf8' })
  .filter((file) => /(?<!\.test)\.ts$/.test(file))
  .map((file) => file.slice(0, -'.ts'.length));

test('no files of the request path import each other, by types either', () => {
  const files = sources.filter((file) => /^(chain|dispatch|failure|response|state)\//.test(file));
  const importsOf = (file: string) =>
    [...textOf(file).matchAll(/from '(\.[^']+)'/g)]
      .map(([, path]) => join(dirname(file), path))
      .filter((each) => files.includes(each));
  const reachesItself = (file: string) => {
    const reached = new Set(importsOf(file));
    for (const each of reached) for (const next of importsOf(each)) reached.add(next);
    return reached.has(file);
  };
  expect(files.flatMap(importsOf).length).toBeGreaterThan(50);
  expect(files.filter(reachesItself)).toEqual([]);
});

test('only node-internals uses private names of node:http', () => {
  const PRIVATE =
    /\b_(httpMessage|handle|header(Sent)?|hasBody|contentLength|send|dump(ed)?|(read|writ)ableState|implicitHeader)\b/;
  const folders = sources.filter((file) => PRIVATE.test(textOf(file))).map(dirname);
  expect([...new Set(folders)]).toEqual(['node-internals']);
});
