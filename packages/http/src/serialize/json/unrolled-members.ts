// The loop of members.ts, generated as code for one type. Each line then sees one property with one kind of value, which
// V8 reads and writes without a look-up. That saves about a third of the time that the benchmark's 50 rows take. Only
// numbers and the names of properties, as JSON strings, enter the source. Everything else is passed in.
import { isOrdinaryDate } from './iso-date';
import { loopOverMembers, type MemberWriter, type WriteMembers } from './members';

/** It gives the plain loop where code generation is switched off. */
export function unrolledMembers<State>(writers: readonly MemberWriter<State>[]): WriteMembers<State> {
  const source = `'use strict';
    ${writers.map((_, index) => `const write${index} = writers[${index}].write;`).join('\n')}
    return function writeMembers(out, object, state) {
      let value, at, view;
      ${writers.map(lineOf).join('\n')}
    }`;
  try {
    return new Function('writers', 'isOrdinaryDate', source)(writers, isOrdinaryDate) as WriteMembers<State>;
  } catch (error) {
    if ((error as Error).name === 'EvalError') return loopOverMembers(writers);
    throw error;
  }
}

/** A string, a number, a boolean or a date is sent as it is, whatever type was declared. */
function lineOf<State>({ property, key: { text, words } }: MemberWriter<State>, index: number): string {
  if (property === undefined) return `write${index}(out, undefined, object, state);`;
  const read = `value = object[${JSON.stringify(property)}];`;
  const otherwise = `write${index}(out, value, object, state);`;
  if (!words) return `${read} ${otherwise}`;
  return `${read}
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ||
        (typeof value === 'object' && value !== null && isOrdinaryDate(value))) {
      at = out.reserve(${words.length * 4});
      view = out.view;
      ${words.map((word, offset) => `view.setInt32(at + ${offset * 4}, ${word}, true);`).join(' ')}
      out.length = at + ${text.length};
      if (typeof value === 'string') out.string(value);
      else if (typeof value === 'number') out.number(value);
      else if (typeof value === 'boolean') out.boolean(value);
      else out.date(value);
    } else ${otherwise}`;
}
