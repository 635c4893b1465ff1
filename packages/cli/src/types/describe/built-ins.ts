import type ts from '../compiler/typescript';
import { basesOf } from '../source/classes';
import { isStandardLibrary } from '../source/packages';
import type { Sources } from '../source/sources';

/** An object that is not described by its fields. */
export type BuiltIn =
  | { readonly is: 'date' | 'bytes' | 'stream' | 'nonNull' | 'string' | 'number' | 'boolean' }
  | { readonly is: 'reply' | 'response' | 'function' | 'promise' | 'opaque' }
  | { readonly is: 'list' | 'set' | 'map'; readonly args: readonly ts.Type[] };

const STANDARD: Readonly<Record<string, BuiltIn>> = {
  Date: { is: 'date' },
  Object: { is: 'nonNull' },
  String: { is: 'string' },
  Number: { is: 'number' },
  Boolean: { is: 'boolean' },
  ArrayBuffer: { is: 'bytes' },
  SharedArrayBuffer: { is: 'bytes' },
  Function: { is: 'function' },
  RegExp: { is: 'opaque' },
  WeakMap: { is: 'opaque' },
  WeakSet: { is: 'opaque' },
  WeakRef: { is: 'opaque' },
  Symbol: { is: 'opaque' },
};

const COLLECTIONS = new Map<string, 'list' | 'set' | 'map'>([
  ['Array', 'list'],
  ['ReadonlyArray', 'list'],
  ['ArrayLike', 'list'],
  ['Iterable', 'list'],
  ['Set', 'set'],
  ['ReadonlySet', 'set'],
  ['Map', 'map'],
  ['ReadonlyMap', 'map'],
]);

export function builtInOf(sources: Sources, type: ts.Type): BuiltIn | undefined {
  const { ts, checker } = sources;
  const standard = standardOf(sources, type);
  if (standard) return standard;
  const properties = checker.getPropertiesOfType(type);
  const has = (...names: string[]): boolean => names.every((name) => properties.some((each) => each.name === name));
  const can = (...names: string[]): boolean =>
    has(...names) && isCallable(sources, checker.getTypeOfSymbol(properties.find(({ name }) => name === names[0])!));

  const send = properties.find(({ name }) => name.startsWith('__@SEND@'));
  if (send && sources.packages.nameOf(sources.declarationsOf(send)[0]!) === 'tramline') return { is: 'reply' };
  // `return res.json(…)` has answered already, with something that its type does not tell.
  if (can('setHeader', 'end', 'statusCode')) return { is: 'response' };
  if (has('buffer', 'byteLength', 'byteOffset')) return { is: 'bytes' };
  const isAsyncIterable = properties.some(({ name }) => name.startsWith('__@asyncIterator'));
  if (can('pipe', 'on') || can('getReader') || can('stream', 'arrayBuffer') || isAsyncIterable) return { is: 'stream' };
  if (can('then')) return { is: 'promise' };
  if (can('next') || can('subscribe', 'pipe')) return { is: 'opaque' };
  const isClass = checker.getSignaturesOfType(type, ts.SignatureKind.Construct).length > 0;
  if (isClass || isCallable(sources, type)) return { is: 'function' };

  // An ORM's array or a fixed-length one is an array at run time too, however its type was made.
  const first = properties.find(({ name }) => name === '0');
  const index = checker.getIndexInfosOfType(type).find(({ keyType }) => keyType.flags & ts.TypeFlags.Number);
  const element = index ? sources.valueTypeOf(index) : first && checker.getTypeOfSymbol(first);
  if (element && can('map', 'length')) return { is: 'list', args: [element] };
  // So is what extends Date, Set or Map.
  const inherited = basesOf(sources, type)
    .map((base) => standardOf(sources, base))
    .find(Boolean);
  return inherited?.is === 'list' && element ? { is: 'list', args: [element] } : inherited;
}

/** The type `{}` takes anything but null. The value `{}`, a class and a `Pick` of nothing are objects without fields. */
export function isEmptyType(sources: Sources, type: ts.Type): boolean {
  const { ts, checker } = sources;
  if (checker.getPropertiesOfType(type).length > 0 || checker.getIndexInfosOfType(type).length > 0) return false;
  const flags = sources.symbolOf(type)?.flags ?? 0;
  return !(
    (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped ||
    flags & (ts.SymbolFlags.Class | ts.SymbolFlags.ObjectLiteral)
  );
}

export function isCallable({ ts, checker }: Sources, type: ts.Type): boolean {
  return checker.getSignaturesOfType(type, ts.SignatureKind.Call).length > 0;
}

function standardOf(sources: Sources, type: ts.Type): BuiltIn | undefined {
  const symbol = sources.symbolOf(type);
  const is = symbol && COLLECTIONS.get(symbol.name);
  if (!symbol || !(is || Object.hasOwn(STANDARD, symbol.name))) return undefined;
  if (!sources.declarationsOf(symbol).some((each) => isStandardLibrary(each.getSourceFile().fileName)))
    return undefined;
  return is ? { is, args: sources.checker.getTypeArguments(type as ts.TypeReference) } : STANDARD[symbol.name];
}
