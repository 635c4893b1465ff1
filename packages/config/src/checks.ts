// What can be told without the variables, and so also by `tramline check`.
import { statSync } from 'node:fs';
import { doubtfulLines } from './doubtful-lines';
import { filesToRead, readText } from './env-file';
import type { ConfigProblem } from './source';

const OPTIONS = ['provide', 'files', 'env'];

export function checkOptions(type: unknown, options: unknown): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const add = (message: string, fix: string): void =>
    void problems.push({ code: 'BAD_CONFIG', where: 'config()', message, fix });

  const isSchema = '~standard' in Object(type);
  if (!isSchema && !isClass(type)) {
    add(
      'Its first argument is neither a class nor a Standard Schema.',
      'Write config(Env). An undefined value often comes from an import cycle.',
    );
  }
  if (!isRecord(options)) {
    add('Its options are not an object.', "Write config(Env, { files: ['.env'] }).");
    return problems;
  }
  const { provide, files, env } = options;
  for (const name of Object.keys(options).filter((each) => !OPTIONS.includes(each))) {
    add(`It has no option ${name}.`, `The options are ${OPTIONS.join(', ')}.`);
  }
  if (provide === undefined ? isSchema && !isClass(type) : typeof Object(provide).name !== 'string') {
    add('It has no token to be injected by.', "Give { provide: Env }, with const Env = token('Env').");
  }
  if (files !== undefined && !(Array.isArray(files) && files.every((file) => typeof file === 'string'))) {
    add('files is not a list of paths.', "Write files: ['.env'].");
  }
  if (env !== undefined && !isRecord(env)) add('env is not an object.', "Write env: { PORT: '3000' }.");
  return problems;
}

/** Warnings about the lines that would not be read as their author meant them. */
export function checkFiles(files: readonly string[] | undefined): ConfigProblem[] {
  return filesToRead(files).flatMap((file) => {
    try {
      // A pipe can be read only once.
      return statSync(file).isFile() ? doubtfulLines(file, readText(file)) : [];
    } catch {
      // The start reports this. A machine that only inspects the app need not have the file.
      return [];
    }
  });
}

function isClass(value: unknown): boolean {
  return typeof value === 'function' && value.prototype !== undefined;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
