import { holdsAny, type Key } from './cycles';
import { Serializer } from './serializer';

/** JSON.stringify, with errors that say what to do. `key` is the value's key in its parent, which `toJSON` gets. */
export function stringify(data: unknown, key: Key = ''): string | undefined {
  try {
    if (key === '' || (data as { toJSON?: unknown } | undefined)?.toJSON === undefined) return JSON.stringify(data);
    return JSON.stringify({ [key]: data }).slice(`{${JSON.stringify(String(key))}:`.length, -1) || undefined;
  } catch (cause) {
    throw explain(cause, data);
  }
}

/** An error from a user's getter or `toJSON` goes on as it is. */
function explain(cause: unknown, data: unknown): unknown {
  if ((cause as Error | undefined)?.name !== 'TypeError') return cause;
  // This throws for a cycle, with its path.
  const serialized = new Serializer({ usesClassRules: false, isFinal: true }).serialize(data);
  const holdsBigInt = holdsAny([serialized], (each) => Object.values(each).some((value) => typeof value === 'bigint'));
  if (!holdsBigInt) return cause;
  const remedy = 'Turn that into a string, by hand or with @Transform.';
  return new TypeError(`The result cannot be sent as JSON: it holds a BigInt. ${remedy}`, { cause });
}
