// The loop of members-writer.ts, generated as code for one type. Each line then sees one property of one kind, which V8
// reads and writes without a look-up. That saves nearly a third of the time of the benchmark's 50 rows. Only numbers and the names of properties, as
// JSON strings, enter the source. Everything else is passed in.
import { membersOf, type Shape } from '../../types/shape';
import { isOrdinaryDate } from '../json/iso-date';
import { isDirect } from './member';
import type { MemberWriter, WriteMembers } from './members-writer';

/** For each kind that has a method of its name in JsonBuffer, the test of a value. */
const TESTS = {
  string: "typeof value === 'string'",
  number: "typeof value === 'number'",
  boolean: "typeof value === 'boolean'",
  date: "typeof value === 'object' && value !== null && isOrdinaryDate(value)",
};

/** Undefined where code generation is switched off. */
export function unrolledMembers(writers: readonly MemberWriter[]): WriteMembers | undefined {
  const constants = writers.map((_, index) => `const write${index} = writers[${index}].write;`);
  const source = `'use strict';
    ${constants.join('\n')}
    return function writeMembers(out, object, cutter) {
      let value, at, view;
      ${writers.map(lineOf).join('\n')}
    }`;
  try {
    return new Function('writers', 'isOrdinaryDate', source)(writers, isOrdinaryDate) as WriteMembers;
  } catch (error) {
    if ((error as Error).name === 'EvalError') return undefined;
    throw error;
  }
}

function lineOf({ member, key: { text, words } }: MemberWriter, index: number): string {
  if (!isDirect(member)) return `write${index}(out, object, cutter);`;
  const read = `value = object[${JSON.stringify(member.property)}];`;
  const otherwise = `write${index}(out, value, cutter);`;
  const kind = scalarKindOf(member.type);
  if (!kind || !words) return `${read} ${otherwise}`;
  return `${read}
    if (${TESTS[kind]}) {
      at = out.reserve(${words.length * 4});
      view = out.view;
      ${words.map((word, offset) => `view.setInt32(at + ${offset * 4}, ${word}, true);`).join(' ')}
      out.length = at + ${text.length};
      out.${kind}(value);
    } else ${otherwise}`;
}

/** The first such kind that the type allows. */
function scalarKindOf(type: Shape): keyof typeof TESTS | undefined {
  return membersOf(type)
    .map((shape) => (shape.kind === 'literal' ? typeof shape.value : shape.kind === 'template' ? 'string' : shape.kind))
    .find((kind): kind is keyof typeof TESTS => Object.hasOwn(TESTS, kind));
}
