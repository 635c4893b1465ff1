// This file reads the source text of two functions that class-validator makes, because there is no other way to know
// them. The library puts no mark on them, and a minifier removes their names. They cannot be compared with new ones,
// because a rule may come from another version or build. Calling them could run the user's code with made-up values.
// So each is recognised by the part of its code that every build keeps.
import type { Class } from '@tramline/core';

interface Rule {
  readonly type: string;
  name?: string;
  readonly propertyName: string;
  readonly constraints?: readonly unknown[];
}

/** `validate(value, args) { return validator.validate(value, args); }`, with any names. */
const PASSES_ON = /\(([\w$]+),([\w$]+)\)\{return([\w$]+)\.validate\(\1,\2\);?\}$/;
/** Two reads of `object[name]`, and no call. */
const READS_TWICE = /^(function)?\([\w$]+,[\w$]+\)[^.(]*\[[\w$]+\][^.(]*\[[\w$]+\][^.(]*$/;

function codeOf(method: unknown): string {
  return String(method).replace(/\s/g, '');
}

/** Whether the library made this class, around a built-in rule or the object given to `registerDecorator`. */
export function isLibraryWrapper({ prototype }: Class): boolean {
  const validator = PASSES_ON.exec(codeOf(prototype?.validate))?.[3];
  return (
    validator !== undefined &&
    validator !== 'this' &&
    codeOf(prototype.defaultMessage).includes(`${validator}.defaultMessage(`)
  );
}

/** Before 0.14.2, `@IsOptional` has no name, and looks like a `@ValidateIf`. This gives it the name that it has since. */
export function nameIfOptional(rule: Rule): void {
  if (rule.type !== 'conditionalValidation' || rule.name !== undefined || !('name' in rule)) return;
  const condition = rule.constraints?.[0] as (object: object, value: unknown) => unknown;
  // The code is looked at first, so that the user's own conditions are not called with made-up objects.
  if (!READS_TWICE.test(codeOf(condition))) return;
  const isOptional = [undefined, null, '', 0, false, 'text'].every(
    (value) => condition({ [rule.propertyName]: value }, value) === (value != null),
  );
  if (isOptional) rule.name = 'isOptional';
}
