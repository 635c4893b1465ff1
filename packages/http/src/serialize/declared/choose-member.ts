// Decides which member of a union an object is. A wrong choice would send a field that the right member lacks.
import { types } from 'node:util';
import { listOf } from '../../compile/output/written-types';
import type { Shape, ShapeOf } from '../../types/shape';
import type { Data } from './member';
import type { Selection } from './selection';
import { classOfShape, isInstance, isListed, isOpen } from './shape-kinds';
import { isOnlyStale, judgeTags } from './tags';
import type { ValueFit } from './value-fit';

type ObjectShape = ShapeOf<'object'>;

const NO_FIELDS: Shape = { kind: 'never' };

/** The result is never a union. Where several members are possible, it is one shape that stands for them all. */
export function chooseMember(value: Data, union: Shape, selection: Selection, fit: ValueFit): Shape {
  const members = selection.membersOf(union);
  const open = members.find(isOpen);
  const candidates = candidatesFor(
    value,
    members.filter((member) => !isOpen(member)),
    open !== undefined,
  );
  if (candidates.length === 0) return open ?? NO_FIELDS;
  if (candidates.length === 1 && !open) return candidates[0]!;

  // For a list in the place of an object, each element chooses for itself.
  if ((Array.isArray(value) || types.isSet(value)) && !isListed(candidates[0]!)) return listOf(union);

  const objects = candidates.filter((member) => member.kind === 'object');
  const verdicts = new Map(objects.map((member) => [member as Shape, judgeTags(value, member, selection)]));
  // The discriminator of @Type has the last word, as it has in class-transformer.
  const named = objects.find((member) => verdicts.get(member) === 'named');
  if (named) return named;
  const possible = candidates.filter((member) => verdicts.get(member) !== 'refused');
  if (possible.length === 1 && verdicts.get(possible[0]!) === 'matched' && !open) return possible[0]!;

  // An instance is of its class even if a field holds the wrong kind of value.
  const fitting = possible.filter((member) => isInstance(value, member) || fit.fits(value, member));
  if (fitting.length > 0 || (objects.length === 0 && !open)) {
    const chosen = fitting.length > 0 ? fitting : candidates;
    return chosen[0]!.kind === 'toJson' ? chosen[0]! : selection.merge(chosen, 'each');
  }
  if (open) return open;
  const pool = objects.filter((member) => possible.includes(member) || isOnlyStale(value, member, objects, selection));
  return selection.merge(pool.length > 0 ? nearest(value, pool, fit) : objects, 'common');
}

/** The members of the value's own kind, or else those of another kind that can still cut it. */
function candidatesFor(value: Data, members: readonly Shape[], hasOpen: boolean): readonly Shape[] {
  const ofKind = (kind: Shape['kind']): Shape[] => members.filter((member) => member.kind === kind);
  const instanceOf = members.filter((member) => isInstance(value, member));
  const nearestClass = instanceOf.filter((one) => !instanceOf.some((other) => isSubclass(other, one)));
  if (nearestClass[0]?.kind === 'toJson') return nearestClass;
  const objects = ofKind('object').filter(
    (member) => nearestClass.length === 0 || nearestClass.includes(member) || !classOfShape(member),
  );
  const lists = members.filter(isListed);

  let choices: (readonly Shape[])[];
  if (Array.isArray(value) || types.isSet(value)) choices = hasOpen ? [lists] : [lists, objects, ofKind('toJson')];
  else if (types.isMap(value)) choices = [ofKind('map'), objects, lists];
  else if (nearestClass.length > 0) choices = [objects];
  else if (typeof value.toJSON === 'function') choices = [ofKind('toJson'), objects, lists];
  else choices = hasOpen ? [objects] : [objects, ofKind('toJson'), ofKind('map'), lists];
  return choices.find((each) => each.length > 0) ?? [];
}

/** The members with the fewest fields that are missing or wrong. One that has no field right is none of them. */
function nearest(value: Data, objects: readonly ObjectShape[], fit: ValueFit): ObjectShape[] {
  const faults = objects.map((shape) => {
    const verdicts = shape.fields.map((field) => fit.fieldFits(value, field, shape));
    return verdicts.includes(true) ? verdicts.filter((each) => each === false).length : Infinity;
  });
  const fewest = Math.min(...faults);
  return objects.filter((_, index) => faults[index] === fewest);
}

function isSubclass(shape: Shape, of: Shape): boolean {
  return classOfShape(shape)!.prototype instanceof classOfShape(of)!;
}
