import { MAX_ISSUES } from '../../errors/validation-error';
import { visitOnce } from './schema-parts';

interface Input {
  /** A union gives each of its members a list of issues of its own. */
  readonly parent: { readonly common: { readonly issues: readonly unknown[]; readonly contextualErrorMap?: unknown } };
}

interface Zod3 {
  readonly _def: { readonly shape?: () => object; readonly getter?: () => unknown };
  _parse(input: Input): unknown;
}

const ABORTED = Object.freeze({ status: 'aborted' });

/** It changes no message. It marks our own runs, so that the schema behaves as before for any other caller. */
const errorMap = (_: unknown, { defaultError }: { defaultError: string }): object => ({ message: defaultError });

export function isZod3(value: unknown): value is Zod3 {
  return typeof (value as Partial<Zod3> | undefined)?._parse === 'function';
}

/** The options under which each part of the schema gives up at once when there are enough issues. */
export function zod3Options(schema: Zod3): object {
  visitOnce(schema, isZod3, (part) => {
    const parse = part._parse.bind(part);
    part._parse = (input) => {
      const { issues, contextualErrorMap } = input.parent.common;
      return contextualErrorMap === errorMap && issues.length >= MAX_ISSUES ? ABORTED : parse(input);
    };
    const { _def: def } = part;
    return [...Object.values(def), Object.values(def.shape?.() ?? {}), def.getter?.()];
  });
  return { errorMap };
}
