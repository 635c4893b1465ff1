import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { isFile } from '../files/paths';
import { isRelative } from '../imports/find-target';
import { tokenize } from '../imports/tokens';

export interface ConfigFile {
  readonly file: string;
  readonly hasPaths: boolean;
}

interface WrittenConfig {
  extends?: string | string[];
  compilerOptions?: { paths?: unknown };
  /** In a package.json, the config that the package offers. */
  tsconfig?: string;
}

/**
 * A config and all that it extends, each before those that it overrides. The compiler shows only their sum, but
 * `paths` counts from the folder of the file that it is written in.
 */
export function configFiles(file: string, children: readonly string[] = []): ConfigFile[] {
  if (children.includes(file)) return [];
  const written = readWithComments(file);
  const parents = [written.extends ?? []].flat().flatMap((name) => findParent(file, name) ?? []);
  return [
    { file, hasPaths: written.compilerOptions?.paths !== undefined },
    ...parents.reverse().flatMap((parent) => configFiles(parent, [...children, file])),
  ];
}

function readWithComments(file: string): WrittenConfig {
  const texts = tokenize(readFileSync(file, 'utf8')).map(({ text }) => text);
  const json = texts.filter((text, index) => text !== ',' || !/^[\]}]$/.test(texts[index + 1] ?? '')).join('');
  try {
    return { ...JSON.parse(json) };
  } catch {
    // The compiler reports a broken config, with the line.
    return {};
  }
}

function findParent(child: string, name: string): string | undefined {
  const at = (path: string): string | undefined => [path, `${path}.json`].find(isFile);
  if (isRelative(name) || isAbsolute(name)) return at(resolve(dirname(child), name));
  const { resolve: resolvePackage } = createRequire(child);
  const attempt = (request: string): string | undefined => {
    try {
      return resolvePackage(request);
    } catch {
      return undefined;
    }
  };
  const manifest = attempt(`${name}/package.json`);
  const offered = manifest && readWithComments(manifest).tsconfig;
  if (offered) return at(join(dirname(manifest), offered));
  return [name, `${name}.json`, `${name}/tsconfig.json`].map(attempt).find((file) => file?.endsWith('.json'));
}
