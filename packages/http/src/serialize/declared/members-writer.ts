import type { Shape } from '../../types/shape';
import type { Key } from '../cycles';
import type { JsonBuffer } from '../json/json-buffer';
import { encodeKey, writeKey, type JsonKey } from '../json/json-key';
import { writeData } from '../json/write-data';
import type { Cutter } from './cutter';
import type { Layout } from './layout';
import { isDirect, type Data, type Member } from './member';
import { unrolledMembers } from './unrolled-members';

/** Returns false, and writes nothing, for a value that JSON leaves out. `key` is for `toJSON`. */
export type Writer = (out: JsonBuffer, value: unknown, key: Key, cutter: Cutter) => boolean;

/** Writes each member of an object after a comma. */
export type WriteMembers = (out: JsonBuffer, object: Data, cutter: Cutter) => void;

export interface MemberWriter {
  readonly member: Member;
  readonly key: JsonKey;
  /** Writes the key and the value, or neither. A member that is not direct is given its object in place of a value. */
  readonly write: (out: JsonBuffer, value: unknown, cutter: Cutter) => void;
}

export function membersWriter({ members }: Layout, writerOf: (type: Shape) => Writer): WriteMembers {
  const writers = members.map((member) => memberWriter(member, writerOf));
  return (
    unrolledMembers(writers) ??
    ((out, object, cutter) => {
      for (const { member, write } of writers) write(out, isDirect(member) ? object[member.property] : object, cutter);
    })
  );
}

function memberWriter(member: Member, writerOf: (type: Shape) => Writer): MemberWriter {
  const { name, type } = member;
  const key = encodeKey(name);
  const writeValue: Writer = isDirect(member)
    ? writerOf(type)
    : (out, object, _, cutter) => writeData(out, cutter.member(object as Data, member), name);
  const write: MemberWriter['write'] = (out, value, cutter) => {
    if (value === undefined || typeof value === 'function') return;
    const start = out.length;
    writeKey(out, key);
    if (!writeValue(out, value, name, cutter)) out.length = start;
  };
  return { member, key, write };
}
