import { join } from 'node:path';
import { dependencySpec } from './dependency-spec';

const cwd = join(__dirname, '../../..');
const specOf = (given: string) => dependencySpec(given, cwd, join(cwd, 'shop'));

it.each([
  ['./core', 'file:../core'],
  ['core', 'file:../core'],
  ['file:core', 'file:../core'],
  ['tramline@file:core', 'file:../core'],
  [join(cwd, 'core'), `file:${join(cwd, 'core')}`],
  ['acme/tramline#v1', 'acme/tramline#v1'],
  ['git+ssh://git@example.com/tramline.git', 'git+ssh://git@example.com/tramline.git'],
  ['git@example.com:acme/tramline.git', 'git@example.com:acme/tramline.git'],
  ['https://example.com/tramline.tgz', 'https://example.com/tramline.tgz'],
  ['npm:@acme/tramline@1', 'npm:@acme/tramline@1'],
  ['@acme/tramline', 'npm:@acme/tramline'],
  ['acme-tramline@^1', 'npm:acme-tramline@^1'],
])('turns %s into %s', (given, spec) => {
  expect(specOf(given)).toBe(spec);
});

it.each(['', '*', '0.1.0', '^1', '~1.2', 'latest', 'tramline', 'tramline@1', 'npm:tramline@1', '@tramline/http'])(
  'refuses %j, which a registry would be asked for',
  (given) => {
    expect(() => specOf(given)).toThrow('would ask a registry');
  },
);
