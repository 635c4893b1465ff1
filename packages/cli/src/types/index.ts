// What the other commands use of `tramline types`.
import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { CommandError } from '../command-error';
import { printWarning } from '../terminal/warning';
import { typesFileBeside } from './source/app-files';
import { definitionOf, TypesReader, type TypesResult, type TypesTarget } from './types-reader';

export { TypesReader, type TypesResult, type TypesTarget };

/** Whether the app has opted in: the file exists, or the definition imports it. */
export function usesTypes(target: Omit<TypesTarget, 'configFile'>): boolean {
  const app = definitionOf(target);
  if (existsSync(typesFileBeside(app))) return true;
  return existsSync(app) && /^[^/\n]*['"]\.\/tramline\.gen(\.[jt]s)?['"]/m.test(readFileSync(app, 'utf8'));
}

export function writeTypes(target: TypesTarget): TypesResult {
  return once(target, (reader) => reader.write());
}

export function checkTypes(target: TypesTarget): TypesResult {
  return once(target, (reader) => reader.check());
}

/** Prints the warnings, and throws the errors. */
export function reportTypes({ errors, warnings }: TypesResult): void {
  for (const warning of warnings) printWarning(warning);
  if (errors.length === 0) return;
  const count = errors.length === 1 ? '1 problem' : `${errors.length} problems`;
  throw new CommandError([`The app's types have ${count}.`, ...errors].join('\n\n'));
}

/** Like `reportTypes` for a check, and also throws if the file is stale. */
export function requireFreshTypes(target: TypesTarget): TypesResult {
  const result = checkTypes(target);
  reportTypes(result);
  if (!result.changed) return result;
  const state = existsSync(result.file) ? 'is stale: it does not match the sources' : 'is missing';
  throw new CommandError(`${relative(target.root, result.file)} ${state}. Run "tramline types".`);
}

function once(target: TypesTarget, use: (reader: TypesReader) => TypesResult): TypesResult {
  const reader = new TypesReader(target);
  try {
    return use(reader);
  } finally {
    reader.close();
  }
}
