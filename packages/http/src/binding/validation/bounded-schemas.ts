// A schema finds every issue before it returns any, and a megabyte of `[{},…]` has millions. The standard has no way to
// say "stop", so large input to zod 4 and valibot is run in their own ways.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isThenable } from '@tramline/core';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_ISSUES } from '../../errors/validation-error';

type Result = StandardSchemaV1.Result<unknown>;
type Validate = (value: unknown) => Result | Promise<Result>;

interface Payload {
  value: unknown;
  readonly issues: { path?: PropertyKey[]; continue?: boolean }[];
}
type Parse = (payload: Payload, context: object) => Payload | Promise<Payload>;
type ZodResult = { success: true; data: unknown } | { success: false; error: { issues: StandardSchemaV1.Issue[] } };

interface Zod {
  readonly _zod: {
    readonly def: { readonly type: string; readonly keyType?: Zod };
    /** The keys that a record must have, if its key is an enum. */
    readonly values?: unknown;
    readonly innerType?: Zod;
    parse: Parse;
    run: Parse;
  };
  safeParse(value: unknown, context: object): ZodResult;
  safeParseAsync(value: unknown, context: object): Promise<ZodResult>;
}

interface Valibot {
  '~run'(dataset: { value: unknown }, config: object): Result | Promise<Result>;
}

/** Marks our own runs. For any other caller, the schema behaves as before. */
const BOUNDED = Symbol('tramline.bounded');
const LARGEST_SLICE = 64;
const prepared = new WeakSet<object>();

/** Validates as the schema's own `validate` does, except that it may stop early once the value is surely invalid. */
export function validateLarge(schema: StandardSchemaV1, value: unknown): ReturnType<Validate> {
  const standard = schema['~standard'];
  if (standard.vendor === 'zod' && '_zod' in schema && 'safeParseAsync' in schema) {
    return validateByZod(schema as unknown as Zod, value);
  }
  if (standard.vendor !== 'valibot' || !('~run' in schema)) return standard.validate(value);
  return (schema as unknown as Valibot)['~run']({ value }, { abortEarly: true });
}

function validateByZod(schema: Zod, value: unknown): ReturnType<Validate> {
  prepare(schema);
  const resultOf = (result: ZodResult): Result =>
    result.success ? { value: result.data } : { issues: result.error.issues };
  try {
    return resultOf(schema.safeParse(value, { [BOUNDED]: true }));
  } catch {
    // zod throws when it meets an async check, and that is the only way to learn of one.
    return schema.safeParseAsync(value, { [BOUNDED]: true }).then(resultOf);
  }
}

/** Has each list and record inside the schema parse a slice at a time. */
function prepare(part: unknown): void {
  if (typeof part !== 'object' || part === null || prepared.has(part)) return;
  const internals = (part as Partial<Zod>)._zod;
  if (!internals) return;
  prepared.add(part);
  const { def, parse } = internals;
  if (def.type === 'array' || (def.type === 'record' && !def.keyType?._zod.values)) {
    internals.parse = inSlices(parse, def.type === 'array');
    if (internals.run === parse) internals.run = internals.parse;
  }
  if (def.type === 'lazy') prepare(internals.innerType);
  for (const [key, member] of Object.entries(def) as [string, unknown][]) {
    if (key === 'shape' || Array.isArray(member)) Object.values(member as object).forEach(prepare);
    else prepare(member);
  }
}

/** Whether it is an object of no class. Anything else is for zod to refuse. */
function isPlain(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function inSlices(parse: Parse, isList: boolean): Parse {
  return (payload, context) => {
    const sent = payload.value;
    if (!(BOUNDED in context) || !(isList ? Array.isArray(sent) : isPlain(sent))) return parse(payload, context);
    const items: unknown[] = isList ? (sent as unknown[]) : Object.entries(sent as object);
    if (items.length < 2) return parse(payload, context);

    const output = (payload.value = isList ? [] : {});
    const gather = ({ value, issues }: Payload, offset: number): void => {
      if (Array.isArray(output)) output.push(...(value as unknown[]));
      else Object.assign(output, value);
      for (const issue of issues) {
        if (isList && typeof issue.path?.[0] === 'number') issue.path[0] += offset;
        payload.issues.push(issue);
      }
      // The output is not whole from here on, so no refinement may see it.
      if (payload.issues.length >= MAX_ISSUES) payload.issues.at(-1)!.continue = false;
    };
    // The first slices are small, because one element may hold a long list of its own.
    const parseFrom = (start: number): Payload | Promise<Payload> => {
      for (let at = start; at < items.length && payload.issues.length < MAX_ISSUES;) {
        const offset = at;
        const slice = items.slice(offset, (at += Math.min(offset + 1, LARGEST_SLICE)));
        const result = parse(
          { value: isList ? slice : Object.fromEntries(slice as [string, unknown][]), issues: [] },
          context,
        );
        if (!isThenable(result)) gather(result, offset);
        else
          return (result as Promise<Payload>).then((each) => nextTurn(gather(each, offset))).then(() => parseFrom(at));
      }
      return payload;
    };
    return parseFrom(0);
  };
}
