import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CommandError } from '../command-error';
import { filesBelow } from './paths';

export const BUILT_IN_TEMPLATES = join(__dirname, '../../templates');

/** Keeps compilers, test runners and npm, which drops any `.gitignore`, from taking a template for the real thing. */
const SUFFIX = '.tpl';

export type Values = Readonly<Record<string, string>>;

/**
 * The contents of the files that the templates in `folders` make, by relative path. A template replaces one of the
 * same name in an earlier folder. `{{key}}` in its text and `__key__` in its name stand for a value.
 */
export function renderTemplates(folders: readonly string[], values: Values): Map<string, string> {
  const rendered = new Map<string, string>();
  for (const folder of folders) {
    for (const name of filesBelow(folder).filter((file) => file.endsWith(SUFFIX))) {
      const template = join(folder, name);
      const path = name
        .slice(0, -SUFFIX.length)
        .replace(/__([a-zA-Z]+)__/g, (text, key) => (Object.hasOwn(values, key) ? values[key]! : text));
      const text = readFileSync(template, 'utf8').replace(/\{\{(\w+)\}\}/g, (_, key) => valueOf(key, values, template));
      rendered.set(path, text);
    }
  }
  return rendered;
}

function valueOf(key: string, values: Values, template: string): string {
  if (Object.hasOwn(values, key)) return values[key]!;
  throw new CommandError(`${template} uses {{${key}}}, which is none of: ${Object.keys(values).join(', ')}.`);
}
