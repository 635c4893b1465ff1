import { resolve } from 'node:path';
import type { PackageScope } from '../app/manifest';
import type { Config } from '../compiler/config';

/** The places that `paths` gives for a name, in the order in which the compiler tries them. */
export function pathsTargets(
  { options, pathsBase }: Config,
  specifier: string,
): { pattern?: string; places: string[] } {
  const match = bestMatch(options.paths ?? {}, specifier);
  const places = match?.value.map((target) =>
    resolve(
      pathsBase,
      target.replace('*', () => match.wildcard),
    ),
  );
  return { pattern: match?.pattern, places: places ?? [] };
}

/** The place that a package's `imports` gives for a `#name`, or its `exports` for its own name. */
export function manifestTarget(
  { folder, manifest }: PackageScope,
  specifier: string,
  conditions: readonly string[],
): string | undefined {
  const { name, imports = {}, exports = {} } = manifest;
  const isOwnName = name !== undefined && `${specifier}/`.startsWith(`${name}/`);
  const hasSubpaths = Object.keys(exports ?? {}).some((key) => key.startsWith('.'));
  const match = isOwnName
    ? bestMatch(
        hasSubpaths ? (exports as Record<string, unknown>) : { '.': exports },
        `.${specifier.slice(name.length)}`,
      )
    : bestMatch(imports, specifier);
  const target = match && chooseTarget(match.value, conditions);
  return target?.startsWith('./') ? resolve(folder, target.split('*').join(match!.wildcard)) : undefined;
}

function chooseTarget(value: unknown, conditions: readonly string[]): string | undefined {
  if (typeof value === 'string') return value;
  return Object.entries(value ?? {})
    .filter(([key]) => Array.isArray(value) || key === 'default' || conditions.includes(key))
    .map(([, choice]) => chooseTarget(choice, conditions))
    .find((target) => target !== undefined);
}

/** An exact key wins, and then the pattern with the most text before its `*`. */
function bestMatch<Value>(
  patterns: Readonly<Record<string, Value>>,
  name: string,
): { pattern: string; value: Value; wildcard: string } | undefined {
  if (Object.hasOwn(patterns, name)) return { pattern: name, value: patterns[name]!, wildcard: '' };
  return Object.entries(patterns)
    .sort(([a], [b]) => b.indexOf('*') - a.indexOf('*'))
    .flatMap(([pattern, value]) => {
      const [prefix = '', suffix] = pattern.split('*');
      if (suffix === undefined || !name.startsWith(prefix) || !name.slice(prefix.length).endsWith(suffix)) return [];
      return { pattern, value, wildcard: name.slice(prefix.length, name.length - suffix.length) };
    })[0];
}
