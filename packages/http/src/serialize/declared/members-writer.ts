import type { Shape } from '../../types/shape';
import type { Key } from '../cycles';
import type { JsonBuffer } from '../json/json-buffer';
import { encodeKey, writeKey } from '../json/json-key';
import type { MemberWriter, WriteMembers } from '../json/members';
import { unrolledMembers } from '../json/unrolled-members';
import { writeData } from '../json/write-data';
import type { Cutter } from './cutter';
import type { Layout } from './layout';
import { isDirect, type Member } from './member';

/** Returns false, and writes nothing, for a value that JSON leaves out. `key` is for `toJSON`. */
export type Writer = (out: JsonBuffer, value: unknown, key: Key, cutter: Cutter) => boolean;

export function membersWriter({ members }: Layout, writerOf: (type: Shape) => Writer): WriteMembers<Cutter> {
  return unrolledMembers(members.map((member) => memberWriter(member, writerOf)));
}

function memberWriter(member: Member, writerOf: (type: Shape) => Writer): MemberWriter<Cutter> {
  const { name, property, type } = member;
  const key = encodeKey(name);
  const writeValue: Writer = isDirect(member) ? writerOf(type) : writeData;
  const write: MemberWriter<Cutter>['write'] = (out, value, _, cutter) => {
    if (value === undefined || typeof value === 'function') return;
    const start = out.length;
    writeKey(out, key);
    if (!writeValue(out, value, name, cutter)) out.length = start;
  };
  if (isDirect(member)) return { property, key, write };
  return {
    property: undefined,
    key,
    write: (out, _, object, cutter) => write(out, cutter.member(object, member), object, cutter),
  };
}
