import {
  sentFields,
  type FieldShape,
  type ResultGroups,
  type SentField,
  type Shape,
  type ShapeOf,
  type TypeTable,
} from '@tramline/http';

const knownTypes = new WeakMap<FieldShape, Shape>();

/** `sentFields` makes a new type for a field with `@Type` on each call. A search must meet the same one again to end. */
export function sentFieldsOf(
  shape: ShapeOf<'object'>,
  groups: ResultGroups,
  types: TypeTable | undefined,
): SentField[] {
  return sentFields(shape, groups, types).map((sent) => {
    if (!knownTypes.has(sent.field)) knownTypes.set(sent.field, sent.type);
    return { ...sent, type: knownTypes.get(sent.field)! };
  });
}
