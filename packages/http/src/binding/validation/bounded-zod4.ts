import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_ISSUES } from '../../errors/validation-error';
import { SLICE_MS } from './inspection';
import { visitOnce } from './schema-parts';

type Fields = Record<string, unknown>;
type Parsed = Payload | Promise<Payload>;
type Parse = (payload: Payload, context: Context) => Parsed;

interface Payload {
  value: unknown;
  readonly issues: { path?: PropertyKey[]; continue?: boolean }[];
}

interface Clock {
  pauseAt: number;
  /** The pause under way, which all lists of one run share. */
  pause?: Promise<void> | undefined;
}

interface Context {
  readonly async?: boolean;
  readonly [CLOCK]?: Clock;
}

interface Zod4 {
  readonly _zod: {
    readonly def: { readonly type: string; readonly keyType?: Zod4; readonly catchall?: Zod4; readonly shape?: object };
    /** The keys that a record must have, if its key is an enum. */
    readonly values?: unknown;
    readonly innerType?: Zod4;
    parse: Parse;
    run: Parse;
  };
}

/** The key of the clock. It also marks our own runs, so that the schema behaves as before for any other caller. */
const CLOCK = Symbol('tramline.clock');
const LARGEST_SLICE = 64;

export function isZod4(value: unknown): value is Zod4 {
  return (value as Partial<Zod4> | undefined)?._zod !== undefined;
}

/** The options under which each list and record in the schema is parsed a slice at a time, until there are enough issues. */
export function zod4Options(schema: Zod4): Context {
  visitOnce(schema, isZod4, ({ _zod: internals }) => {
    const { def, parse } = internals;
    const sliced = slicedParse(def, parse);
    if (sliced) {
      internals.parse = (payload, context) => (context[CLOCK] && sliced(payload, context)) || parse(payload, context);
      if (internals.run === parse) internals.run = internals.parse;
    }
    return [...Object.values(def), Object.values(def.shape ?? {}), def.type === 'lazy' && internals.innerType];
  });
  return { [CLOCK]: { pauseAt: performance.now() + SLICE_MS } };
}

/** The parser gives undefined for a value that it leaves to zod. */
function slicedParse(
  { type, keyType, catchall, shape }: Zod4['_zod']['def'],
  parse: Parse,
): ((payload: Payload, context: Context) => Parsed | undefined) | undefined {
  if (type === 'array') {
    return (payload, context) => {
      const sent = payload.value;
      if (!Array.isArray(sent) || sent.length < 2) return undefined;
      payload.value = [];
      return inSlices(payload, context, sent.length, (from, to) => parse(payloadOf(sent.slice(from, to)), context));
    };
  }
  if (type === 'record' && !keyType?._zod.values) {
    return (payload, context) => {
      const sent = payload.value;
      if (!isPlain(sent)) return undefined;
      const keys = Object.keys(sent);
      payload.value = {};
      return inSlices(payload, context, keys.length, (from, to) => parse(pick(sent, keys.slice(from, to)), context));
    };
  }
  // A strict object gives one issue for all its other keys.
  if (!catchall || !shape || catchall._zod.def.type === 'never') return undefined;

  return (payload, context) => {
    const sent = payload.value;
    if (!isPlain(sent)) return undefined;
    const [declared, others] = [Object.keys(shape), Object.keys(sent).filter((key) => !Object.hasOwn(shape, key))];
    const parseOther = (key: string): Parsed =>
      whenParsed(catchall._zod.run(payloadOf(sent[key]), context), ({ value, issues }) => {
        for (const issue of issues) issue.path = [key, ...(issue.path ?? [])];
        return { value: key === '__proto__' ? {} : { [key]: value }, issues };
      });
    payload.value = {};
    const parseSlice = (at: number): Parsed =>
      at === 0 ? parse(pick(sent, declared), context) : parseOther(others[at - 1]!);
    return inSlices(payload, context, others.length + 1, parseSlice, 1);
  };
}

/** The first slices are small, because one element may hold a long list of its own. */
function inSlices(
  payload: Payload,
  context: Context,
  length: number,
  parseSlice: (from: number, to: number) => Parsed,
  largest = LARGEST_SLICE,
): Parsed {
  const clock = context[CLOCK]!;
  const parseFrom = (start: number): Parsed => {
    for (let at = start; at < length && payload.issues.length < MAX_ISSUES;) {
      const from = at;
      if (from > 0 && performance.now() > clock.pauseAt) {
        if (!context.async) throw new Error('This takes long enough to be done with pauses.');
        return pause(clock).then(() => parseFrom(from));
      }
      const slice = parseSlice(from, (at += Math.min(from + 1, largest)));
      if (slice instanceof Promise) return slice.then((each) => gather(payload, each, from)).then(() => parseFrom(at));
      gather(payload, slice, from);
    }
    return payload;
  };
  return parseFrom(0);
}

function pause(clock: Clock): Promise<void> {
  // zod recognises a promise with `instanceof`. Under Jest, the promises of Node's own modules have another class.
  return (clock.pause ??= Promise.resolve(nextTurn()).then(() => {
    clock.pause = undefined;
    clock.pauseAt = performance.now() + SLICE_MS;
  }));
}

function gather(whole: Payload, { value, issues }: Payload, offset: number): void {
  const output = whole.value as unknown[] | Fields;
  if (Array.isArray(output)) output.push(...(value as unknown[]));
  else Object.assign(output, value);
  for (const issue of issues) {
    if (Array.isArray(output) && typeof issue.path?.[0] === 'number') issue.path[0] += offset;
    whole.issues.push(issue);
  }
  // The output is incomplete from here on, so zod must not run any refinement on it.
  if (whole.issues.length >= MAX_ISSUES) whole.issues.at(-1)!.continue = false;
}

function whenParsed(parsed: Parsed, next: (payload: Payload) => Payload): Parsed {
  return parsed instanceof Promise ? parsed.then(next) : next(parsed);
}

function payloadOf(value: unknown): Payload {
  return { value, issues: [] };
}

function pick(fields: Fields, keys: readonly string[]): Payload {
  return payloadOf(
    Object.fromEntries(keys.filter((key) => Object.hasOwn(fields, key)).map((key) => [key, fields[key]])),
  );
}

/** Whether it is an object of no class. Anything else is for zod to refuse. */
function isPlain(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
