import { hasClassRules } from './class-rules';
import { holdsAny } from './cycles';
import { Serializer } from './serializer';
import { assertSendableAsJson, foreignRemedyOf } from './unsendable';

/** Serialises a result under the output rules. What JSON cannot carry is an error that says what to do. */
export function toJson(result: unknown): string {
  const usesClassRules = hasClassRules();
  // Without class rules there is only toJSON, which JSON.stringify calls itself.
  let data = usesClassRules ? serialize(result, true) : result;
  let json = stringify(data);
  if (!usesClassRules && mayHideContents(result, json)) {
    data = serialize(result, false);
    if (data !== result) json = stringify(data);
  }
  if (json === '{}') assertSendableAsJson(data as object);
  return json;
}

function serialize(result: unknown, usesClassRules: boolean): unknown {
  return new Serializer({ usesClassRules, isFinal: true }).serialize(result);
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

function stringify(data: unknown): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(data);
  } catch (cause) {
    throw explain(cause, data);
  }
  if (json === undefined) throw new TypeError(`A ${typeof data} cannot be sent as JSON. Was a call forgotten?`);
  return json;
}

/** An error from a user's getter or `toJSON` goes on as it is. */
function explain(cause: unknown, data: unknown): unknown {
  if ((cause as Error | undefined)?.name !== 'TypeError') return cause;
  // This throws for a cycle, with its path.
  const serialized = serialize(data, false);
  const holdsBigInt = holdsAny([serialized], (each) => Object.values(each).some((value) => typeof value === 'bigint'));
  if (!holdsBigInt) return cause;
  const remedy = 'Turn that into a string, by hand or with @Transform.';
  return new TypeError(`The result cannot be sent as JSON: it holds a BigInt. ${remedy}`, { cause });
}
