// A tag is a field whose type is a choice of values. It can rule a member of a union out at a glance.
import type { TagField } from '../../compile/output/type-hints';
import type { Shape, ShapeOf } from '../../types/shape';
import type { Data } from './member';
import type { Selection } from './selection';
import { isInstance } from './shape-kinds';
import { valueOf } from './value-fit';

type ObjectShape = ShapeOf<'object'>;

interface Tag {
  readonly field: TagField;
  readonly values: readonly unknown[];
}

const known = new WeakMap<Shape, readonly Tag[]>();

/** `named` is by the discriminator of `@Type`. `matched` is by a tag that has one value. */
export function judgeTags(
  value: Data,
  shape: ObjectShape,
  selection: Selection,
): 'named' | 'matched' | 'refused' | undefined {
  let verdict: 'matched' | 'refused' | undefined;
  for (const { field, values } of tagsOf(shape, selection)) {
    const held = valueOf(value, field.name);
    if (field.tag !== undefined)
      return held === field.tag || value.constructor === shape.class
        ? 'named'
        : isInstance(value, shape)
          ? undefined
          : 'refused';
    if (held === undefined) continue;
    if (!values.includes(held)) verdict = 'refused';
    else if (values.length === 1) verdict ??= 'matched';
  }
  return verdict;
}

/** Whether a member was refused only for an enum that does not tell the members apart, such as an old row's status. */
export function isOnlyStale(
  value: Data,
  shape: ObjectShape,
  members: readonly ObjectShape[],
  selection: Selection,
): boolean {
  const all = members.flatMap((member) => tagsOf(member, selection));
  const isAlikeEverywhere = ({ field, values }: Tag): boolean =>
    all.every((other) => other.field.name !== field.name || other.values.join() === values.join());
  return tagsOf(shape, selection).every((tag) => {
    const held = valueOf(value, tag.field.name);
    if (held === undefined) return tag.field.tag === undefined;
    return tag.values.includes(held) || (tag.values.length > 1 && isAlikeEverywhere(tag));
  });
}

function tagsOf(shape: ObjectShape, selection: Selection): readonly Tag[] {
  let tags = known.get(shape);
  if (tags) return tags;
  tags = shape.fields.flatMap((field) => {
    const members = selection.membersOf(field.type).filter(({ kind }) => kind !== 'undefined');
    const values = members.map((member) => (member.kind === 'literal' ? member.value : null));
    const isChoice = members.every(({ kind }) => kind === 'literal' || kind === 'null');
    return isChoice && values.some((each) => each !== null) && !field.accessor ? [{ field, values }] : [];
  });
  known.set(shape, tags);
  return tags;
}
