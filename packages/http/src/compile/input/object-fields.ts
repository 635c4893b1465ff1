import { membersOf, withoutNull } from '../../types/shape';
import type { ValuePlan } from './value-plan';

/** One field of an object that stands for a whole query, or for all the headers or path parameters. */
export interface ObjectField {
  readonly name: string;
  readonly isNeeded: boolean;
  /** The kind of its type. Undefined if a transform gets it as it was sent. */
  readonly kind: string | undefined;
}

/** The fields of a DTO, or of a type that is one or more objects. Undefined for any other value. */
export function fieldsOf(value: ValuePlan): ObjectField[] | undefined {
  if (value.kind === 'dto') {
    return value.dto.fields.map(({ name, writable, optional, transforms, value: { kind } }) => ({
      name,
      isNeeded: writable && !optional,
      kind: transforms.length > 0 ? undefined : kind,
    }));
  }
  if (value.kind !== 'shape') return undefined;
  const members = membersOf(withoutNull(value.shape));
  const fields = members.flatMap((member): ObjectField[] => {
    const dto = value.dtos.get(member);
    if (dto) return fieldsOf({ kind: 'dto', dto })!;
    if (member.kind !== 'object') return [];
    return member.fields.map(({ name, optional, type }) => ({
      name,
      isNeeded: !optional,
      kind: withoutNull(type).kind,
    }));
  });
  return members.length === 1 ? fields : fields.map((field) => ({ ...field, isNeeded: false }));
}
