// Writes any value under the output rules. It copies nothing where the rules only hide fields, and gives every other
// case to the Serializer, so the text is always what JSON.stringify makes of the Serializer's result.
import { hasClassRules } from '../class-rules';
import { UNWATCHED_DEPTH, type Key } from '../cycles';
import { Serializer } from '../serializer';
import { stringify } from '../stringify';
import { classKeysOf, type ClassKeys } from './class-keys';
import { isOrdinaryDate } from './iso-date';
import { writeKey } from './json-key';
import type { JsonBuffer } from './json-buffer';

type Data = Record<string, unknown>;

const COLON = 0x3a;
const { hasOwnProperty } = Object.prototype;

/** Returns false, and writes nothing, for a value that JSON leaves out. `key` is for `toJSON`. */
export function writeData(out: JsonBuffer, value: unknown, key: Key): boolean {
  if (typeof value === 'string') out.string(value);
  else if (typeof value === 'number') out.number(value);
  else if (typeof value === 'boolean') out.boolean(value);
  else if (value === null) out.ascii('null');
  else if (typeof value === 'object') return writeObject(out, value as Data, key);
  else return value !== undefined && writeSerialized(out, value, key);
  return true;
}

function writeList(out: JsonBuffer, list: readonly unknown[]): void {
  const start = out.open();
  for (let index = 0; index < list.length; index++) {
    out.comma();
    if (!writeData(out, list[index], index)) out.ascii('null');
  }
  out.closeList(start);
}

function writeObject(out: JsonBuffer, object: Data, key: Key): boolean {
  if (object.toJSON !== undefined) {
    if (!isOrdinaryDate(object)) return writeSerialized(out, serializer().serialize(object, key), key);
    out.date(object);
    return true;
  }
  // The Serializer is what finds a cycle.
  if (out.depth > UNWATCHED_DEPTH) return writeSerialized(out, serializer().serialize(object, key), key);
  if (Array.isArray(object)) {
    writeList(out, object);
    return true;
  }
  const prototype: object | null = Object.getPrototypeOf(object);
  const keys = prototype === Object.prototype ? undefined : classKeysOf(prototype, object);
  if (keys === null) return writeSerialized(out, serializer().serialize(object, key), key);

  const start = out.open();
  if (keys) writeInstanceMembers(out, object, keys);
  else writePlainMembers(out, object);
  out.closeObject(start);
  return true;
}

function writePlainMembers(out: JsonBuffer, object: Data): void {
  // V8 reads a property quickest inside such a loop.
  for (const name in object) {
    if (!hasOwnProperty.call(object, name)) continue;
    const start = out.length;
    out.comma();
    out.string(name);
    out.byte(COLON);
    if (!writeData(out, object[name], name)) out.length = start;
  }
}

function writeInstanceMembers(out: JsonBuffer, instance: Data, keys: ClassKeys): void {
  let index = 0;
  for (const name in instance) {
    if (!hasOwnProperty.call(instance, name)) continue;
    const { treatment, encoded, declaredClass } = keys.at(index++, name);
    if (treatment === 'hidden') continue;
    const start = out.length;
    writeKey(out, encoded);
    const value = treatment === 'transformed' ? undefined : instance[name];
    // A plain object in a field of a known class gets that class's rules.
    const needsParent =
      treatment === 'transformed' ||
      (treatment === 'typed' && typeof value === 'object' && value !== null && !isSettled(value, declaredClass));
    const isWritten = needsParent
      ? writeSerialized(out, serializer().property(instance, name, keys.type), name)
      : writeData(out, value, name);
    if (!isWritten) out.length = start;
  }
}

/** Whether the type of its field changes nothing about the value. */
function isSettled(value: object, declaredClass: unknown): boolean {
  if (Array.isArray(value))
    return declaredClass !== undefined && value.every((each) => each?.constructor === declaredClass);
  return value instanceof Date || (declaredClass !== undefined && value.constructor === declaredClass);
}

function serializer(): Serializer {
  return new Serializer({ usesClassRules: hasClassRules(), isFinal: true });
}

function writeSerialized(out: JsonBuffer, data: unknown, key: Key): boolean {
  const json = stringify(data, key);
  if (json !== undefined) out.json(json);
  return json !== undefined;
}
