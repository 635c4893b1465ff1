import type { Context } from '../contracts/context';
import { hasClassRules } from './class-rules';
import { CycleError } from './cycles';
import { JsonBuffer } from './json/json-buffer';
import { writeData } from './json/write-data';
import { Serializer } from './serializer';
import { stringify } from './stringify';
import { assertSendableAsJson, foreignRemedyOf } from './unsendable';

/** Makes the JSON of a result. */
export type Encode = (result: unknown, ctx: Context) => string;

/** How far `hasInstances` looks, which is enough for `{ data: { items: [row] } }`. */
const SAMPLED_DEPTH = 4;
const SAMPLED_KEYS = 16;

/** Serialises a result under the output rules. What JSON cannot carry is an error that says what to do. */
export function toJson(result: unknown): string {
  const usesClassRules = hasClassRules();
  if (usesClassRules && hasInstances(result, SAMPLED_DEPTH)) return writeJson(result);
  // Without class rules there is only toJSON, which JSON.stringify calls itself.
  let data = usesClassRules ? serialize(result) : result;
  let json = checked(stringify(data), data);
  if (!usesClassRules && mayHideContents(result, json)) {
    data = serialize(result);
    if (data !== result) json = checked(stringify(data), data);
  }
  if (json === '{}') assertSendableAsJson(data as object);
  return json;
}

/** Like `toJson`, for a result that has been cut, and may have dates even if no class has rules. */
export function cutToJson(result: unknown): string {
  return !hasClassRules() && hasInstances(result, SAMPLED_DEPTH) ? writeJson(result) : toJson(result);
}

/**
 * Whether a sample of the value holds an instance or a date. `writeJson` is much quicker with those, and JSON.stringify
 * with plain data. Both give the same text.
 */
function hasInstances(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (Array.isArray(value)) return depth > 0 && hasInstances(value[0], depth - 1);
  if (Object.getPrototypeOf(value) !== Object.prototype) return true;
  if (depth === 0 || 'toJSON' in value) return false;
  let count = 0;
  for (const key in value) {
    if (hasInstances((value as Record<string, unknown>)[key], depth - 1)) return true;
    if (++count === SAMPLED_KEYS) break;
  }
  return false;
}

function writeJson(result: unknown): string {
  let json: string;
  try {
    json = JsonBuffer.collect((out) => writeData(out, result, ''));
  } catch (error) {
    // The writer does not know the path to where it is. The Serializer finds the same cycle, from the root.
    if (error instanceof CycleError) serialize(result);
    throw error;
  }
  if (json === '{}') assertSendableAsJson(serialize(result) as object);
  return checked(json, result);
}

function serialize(result: unknown): unknown {
  return new Serializer({ usesClassRules: hasClassRules(), isFinal: true }).serialize(result);
}

/**
 * In JSON, a Set, a Map, a promise or an Observable becomes `{}`, and an RxJS Subject shows its field `thrownError`. A
 * result with neither text cannot hold one of these, so it is not searched.
 */
function mayHideContents(result: unknown, json: string): boolean {
  if (typeof result !== 'object' || result === null) return false;
  if (json.includes('{}') || json.includes('thrownError')) return true;
  return result.constructor !== Object && foreignRemedyOf(result) !== undefined;
}

function checked(json: string | undefined, data: unknown): string {
  if (!json) throw new TypeError(`A ${typeof data} cannot be sent as JSON. Was a call forgotten?`);
  return json;
}
