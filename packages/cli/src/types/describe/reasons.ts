import type { ClassValue } from '../source/classes';
import type { Sources } from '../source/sources';

export interface Reason {
  readonly reason: string;
  readonly fix: string;
}

const USE_DATA = 'Use a type that JSON can hold, or leave the field out with Omit<>.';

export const REASONS = {
  function: { reason: 'A function is no data', fix: USE_DATA },
  symbol: { reason: 'A symbol is no data', fix: USE_DATA },
  promise: { reason: 'A promise is no data', fix: 'Await it, and use the type of its value.' },
  unresolved: { reason: 'The compiler cannot resolve its type', fix: 'Correct the error that tsc reports there.' },
  endless: {
    reason: 'Its type expands for ever',
    fix: 'Where the type contains itself, give it the same type arguments. Or write a type of fixed depth.',
  },
} satisfies Record<string, Reason>;

export function notData(name: string): Reason {
  return { reason: `JSON cannot hold a value of type ${name}`, fix: USE_DATA };
}

export function whyNotImportable({ files, ts }: Sources, { name, declaration }: ClassValue): Reason {
  const file = declaration.getSourceFile();
  const move = `Move ${name} to a file of its own, and export it.`;
  if (!files.has(file)) {
    return {
      reason: `${name} is not exported by a module that the app imports`,
      fix: `Export ${name} from its package's entry.`,
    };
  }
  switch (files.exclusionOf(file)) {
    case 'definition':
      return { reason: `${name} is in a file that defines the app, which tramline.gen.ts cannot import`, fix: move };
    case undefined:
      return ts.isSourceFile(declaration.parent)
        ? { reason: `${name} is not exported`, fix: `Write "export" before "class ${name}".` }
        : {
            reason: `${name} is not exported`,
            fix: 'Export it, or a class that extends it, at the top level of a file.',
          };
    default:
      return { reason: `${name} is in a script or a test, which tramline.gen.ts must not run`, fix: move };
  }
}
