// Compares what `@Returns` names with the handler's return type, where tramline.gen.ts has that.
import type { Place, ProblemReport } from '@tramline/core';
import { outputWarnings } from '../../errors/problems/output-problems';
import { membersOf, withoutNull, type Shape } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';

const LISTS: readonly Shape['kind'][] = ['list', 'set', 'tuple'];

/** `@Returns(Page<User>)` is only `Page` at run time, so the type arguments are taken from the return type. */
export function withReturnType(
  named: Shape,
  returned: Shape | undefined,
  types: TypeTable,
  place: Place,
  report: ProblemReport,
): Shape {
  const members = returned ? membersOf(withoutNull(returned)) : [];
  if (members.length > 0 && members.every((member) => contradicts(named, member))) {
    report.warn(outputWarnings.RETURNS_DIFFERS(wordsFor(named), wordsFor(members[0]!)), place);
  }
  if (named.kind === 'list') {
    const [returnedElement] = members.flatMap((each) => (each.kind === 'list' ? [each.element] : []));
    const element = withReturnType(named.element, returnedElement, types, place, report);
    return element === named.element ? named : { kind: 'list', element };
  }
  if (named.kind !== 'object' || !named.class || !types.classOf(named.class)?.generic) return named;
  const instances = members.filter((each) => each.kind === 'object' && each.class === named.class);
  if (instances.length > 0) return instances.length === 1 ? instances[0]! : { kind: 'union', members: instances };
  report.warn(outputWarnings.GENERIC_RESULT(named.class.name), place);
  return named;
}

/** One is a list and the other an object, or they are objects with no field in common. */
function contradicts(named: Shape, returned: Shape): boolean {
  if (named.kind === 'list') return returned.kind === 'object';
  if (named.kind !== 'object') return false;
  if (returned.kind !== 'object') return LISTS.includes(returned.kind);
  const hasFields = named.fields.length > 0 && returned.fields.length > 0 && !named.indexes && !returned.indexes;
  return hasFields && !named.fields.some(({ name }) => returned.fields.some((field) => field.name === name));
}

function wordsFor(shape: Shape): string {
  return LISTS.includes(shape.kind) ? 'a list' : (shape.name ?? 'an object with other fields');
}
