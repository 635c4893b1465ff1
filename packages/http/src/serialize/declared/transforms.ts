import type { Class } from '@tramline/core';
import type { Groups } from '../../compile/input/groups';
import { CLASS_TO_PLAIN } from '../../libraries/library-internals';
import type { Shape } from '../../types/shape';
import { FieldHider } from '../field-hider';
import { toData } from '../serializer';
import { asInstance, classesIn, isPlain, type Data, type Member } from './member';

/** A transform may use a getter or a method of its class, so a row is given to it as an instance. */
export function runTransforms(
  held: unknown,
  object: Data,
  { owner, property, transforms }: Member,
  groups: Groups,
): unknown {
  const obj = owner && isPlain(object) ? asInstance(object, owner) : object;
  const options = groups ? { groups: [...groups] } : {};
  return transforms.reduce(
    (value, { transformFn }) => transformFn({ value, key: property, obj, type: CLASS_TO_PLAIN, options }),
    held,
  );
}

/**
 * What a transform makes has no declared type. But the objects that it passes on, as a filter does, still have theirs,
 * and a copy of one still loses what their class hides.
 */
export function cutTransformed(made: unknown, held: unknown, type: Shape, cut: (value: unknown) => unknown): unknown {
  if (made === held) return cut(made);
  if (typeof made !== 'object' || made === null) return made;
  const hide = (value: unknown): unknown => classesIn(type).reduce(hideFields, value);
  if (!Array.isArray(held) && !(held instanceof Set)) return hide(made);
  const elements = new Set<unknown>(held);
  const settle = (value: unknown): unknown => (elements.has(value) ? (cut([value]) as unknown[])[0] : hide(value));
  return Array.isArray(made) ? made.map(settle) : settle(made);
}

export function hideFields(value: unknown, type: Class): unknown {
  return new FieldHider(toData).hide(value, type);
}
