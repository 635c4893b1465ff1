// Writes any value under the output rules. It copies nothing where the rules only hide fields, and gives every other
// case to the Serializer, so the text is always what JSON.stringify makes of the Serializer's result.
import { hasClassRules } from '../class-rules';
import { UNWATCHED_DEPTH, type Key } from '../cycles';
import { Serializer } from '../serializer';
import { stringify } from '../stringify';
import { ClassWriter, type ValueWriters } from './class-writer';
import { isOrdinaryDate } from './iso-date';
import type { JsonBuffer } from './json-buffer';
import type { WriteMembers } from './members';

type Data = Record<string, unknown>;

const COLON = 0x3a;
const { hasOwnProperty } = Object.prototype;
const VALUE_WRITERS: ValueWriters = { data: writeData, serialized: writeSerialized };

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
  const hasToJson = object.toJSON !== undefined;
  if (hasToJson && isOrdinaryDate(object)) out.date(object);
  // The Serializer is also what finds a cycle.
  else if (hasToJson || out.depth > UNWATCHED_DEPTH) return writeWhole(out, object, key);
  else if (Array.isArray(object)) writeList(out, object);
  else {
    const writeMembers = membersWriterOf(object);
    if (!writeMembers) return writeWhole(out, object, key);
    const start = out.open();
    writeMembers(out, object);
    out.closeObject(start);
  }
  return true;
}

function membersWriterOf(object: Data): WriteMembers<void> | undefined {
  const prototype: object | null = Object.getPrototypeOf(object);
  if (prototype === Object.prototype) return writePlainMembers;
  return prototype ? ClassWriter.of(prototype, object, VALUE_WRITERS)?.membersOf(object) : undefined;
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

function writeWhole(out: JsonBuffer, object: Data, key: Key): boolean {
  const serializer = new Serializer({ usesClassRules: hasClassRules(), isFinal: true });
  return writeSerialized(out, serializer.serialize(object, key), key);
}

function writeSerialized(out: JsonBuffer, data: unknown, key: Key): boolean {
  const json = stringify(data, key);
  if (json !== undefined) out.json(json);
  return json !== undefined;
}
