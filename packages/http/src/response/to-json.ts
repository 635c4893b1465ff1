import { hasClassRules } from './class-rules';
import { assertNotOpaque } from './opaque';
import { CycleError, Presenter } from './presenter';

/** Serialises a result under the output rules. What JSON cannot carry is an error that says what to do. */
export function toJson(result: unknown): string {
  const usesClassRules = hasClassRules();
  // Without class rules there is only toJSON, which JSON.stringify calls itself.
  let data = usesClassRules ? new Presenter({ usesClassRules, isFinal: true }).present(result) : result;
  let json = stringify(data);
  // A Set, a Map or a promise leaves `{}` behind, so no other result need be searched for one.
  if (!usesClassRules && json.includes('{}')) {
    data = new Presenter({ usesClassRules, isFinal: true }).present(result);
    if (data !== result) json = stringify(data);
  }
  if (json === '{}') assertNotOpaque(data as object);
  return json;
}

function stringify(data: unknown): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(data);
  } catch (cause) {
    throw explain(cause);
  }
  if (json === undefined) throw new TypeError(`A ${typeof data} cannot be sent as JSON. Was a call forgotten?`);
  return json;
}

/** An error from a user's getter or `toJSON` goes on as it is. */
function explain(cause: unknown): unknown {
  const message = String((cause as Error | undefined)?.message);
  if (message.includes('circular structure')) return new CycleError({ cause });
  if (!message.includes('serialize a BigInt')) return cause;
  const remedy = 'Turn that into a string, by hand or with @Transform.';
  return new TypeError(`The result cannot be sent as JSON: it holds a BigInt. ${remedy}`, { cause });
}
