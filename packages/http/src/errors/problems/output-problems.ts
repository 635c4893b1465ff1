import { defineProblems } from '@tramline/core';

/** The part of the catalogue that concerns declared results. */
export const outputProblems = defineProblems({
  BAD_RESULT_TYPE: (given: string, reason: string, fix: string) => ({
    message: `${given} cannot be the type of a result: ${reason}.`,
    fix,
  }),
  UNSUPPORTED_RESULT: (path: string, reason: string, declaredAt: string, fix: string) => ({
    message: `The type of ${path} (${declaredAt}) cannot be sent: ${reason.replace(/\.$/, '')}.`,
    fix,
  }),
  DUPLICATE_RETURNS: () => ({
    message: 'The method has @Returns more than once.',
    fix: 'Keep one. For a choice of types, write a union as the return type and run `tramline types`, or give a schema.',
  }),
  MISPLACED_RETURNS: () => ({
    message: '@Returns stands on a class, where it would cut no result.',
    fix: 'Put it on each method.',
  }),
});

/** Likely slips about declared results. They are logged, and the boot goes on. */
export const outputWarnings = defineProblems({
  RESULT_FIELDS_UNSEEN: (type: string, reason: string, sent: readonly string[]) => ({
    message: `${type} may have fields that cannot be seen, because ${reason}. Only these are sent: ${sent.join(', ')}.`,
    fix: 'Run `tramline types` and give the app its `types`, or put @Expose() on each field to send.',
  }),
  RETURNS_DIFFERS: (named: string, returned: string) => ({
    message: `@Returns names ${named}, and the handler's return type is ${returned}. The result is cut by @Returns.`,
    fix: 'Remove @Returns, so that the return type decides, or make the two agree.',
  }),
  GENERIC_RESULT: (name: string) => ({
    message: `${name} is generic, and a class has no type arguments at run time. So the fields that use them are sent whole.`,
    fix: `Write ${name}<…> as the handler's return type, or name a subclass: class ${name}OfUser extends ${name}<User> {}.`,
  }),
  UNKNOWN_RESULT_GROUP: (group: string, nearest: string | undefined) => ({
    message: `@Returns selects the group "${group}", which no @Expose or @Transform in its type names.`,
    fix: nearest
      ? `Did you mean "${nearest}"?`
      : `Write @Expose({ groups: ['${group}'] }) on a field, or leave it out.`,
  }),
});
