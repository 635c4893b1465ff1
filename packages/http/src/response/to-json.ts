import { hasOutputRules } from '../decorators/library-internals';
import { CycleError, Presenter } from './presenter';

/** These keep their contents where JSON does not look, and would be sent as `{}`. */
const OPAQUE = new Map([
  ['Map', 'Return Object.fromEntries(map).'],
  ['Set', 'Spread it into an array.'],
  ['Map Iterator', 'Spread it into an array.'],
  ['Set Iterator', 'Spread it into an array.'],
  ['Array Iterator', 'Spread it into an array.'],
  ['Generator', 'Spread it into an array.'],
  ['AsyncGenerator', 'Wrap it in sse() or Readable.from().'],
  ['Response', 'Return its body, or what its json() gives.'],
  ['Error', 'Throw it.'],
]);

/** Serialises a result under the output rules. What JSON cannot carry is an error that says what to do. */
export function toJson(result: unknown): string {
  // Without class rules there is only toJSON, which JSON.stringify calls itself.
  const data = hasOutputRules() ? new Presenter(true).present(result) : result;
  let json: string | undefined;
  try {
    json = JSON.stringify(data);
  } catch (cause) {
    throw explain(cause);
  }
  if (json === undefined) throw new TypeError(`A ${typeof result} cannot be sent as JSON. Was a call forgotten?`);
  if (json === '{}') assertNotOpaque(data as object);
  return json;
}

function assertNotOpaque(data: object): void {
  const kind = Object.prototype.toString.call(data).slice('[object '.length, -1);
  const remedy = OPAQUE.get(kind);
  if (remedy && !('toJSON' in data)) throw new TypeError(`The result (${kind}) cannot be sent as JSON. ${remedy}`);
}

/** An error from a user's getter or `toJSON` goes on as it is. */
function explain(cause: unknown): unknown {
  const message = String((cause as Error | undefined)?.message);
  if (message.includes('circular structure')) return new CycleError({ cause });
  if (!message.includes('serialize a BigInt')) return cause;
  const remedy = 'Turn that into a string, by hand or with @Transform.';
  return new TypeError(`The result cannot be sent as JSON: it holds a BigInt. ${remedy}`, { cause });
}
