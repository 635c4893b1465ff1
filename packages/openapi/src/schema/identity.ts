// Which uses of a type share a component, and what it is called.
import type { DtoPlan, Shape, TypeTable } from '@tramline/http';
import { capitalized } from './names';

type Groups = DtoPlan['groups'];

export interface Identity {
  /** Two uses share a component if their sources are the same, part by part. */
  readonly source: readonly unknown[];
  readonly name: string;
  /** Whether input and output are one component where they look the same. */
  readonly mayMerge?: boolean;
}

/** Undefined for a type without a name, such as `Partial<Dto>` may be. */
export function identityOfDto(dto: DtoPlan, types: TypeTable | undefined): Identity | undefined {
  const { shape, type, groups } = dto;
  if (!shape) return underGroups(type, dto.name, groups);
  const instance = types?.instanceOf(type);
  const whole = instance?.kind === 'toJson' && instance.own === shape ? instance : shape;
  const name = whole.name ?? (type === Object ? undefined : dto.name);
  return name === undefined ? undefined : { ...underGroups(whole, name, groups), mayMerge: true };
}

export function identityOfShape(shape: Shape, name: string, groups: Groups, types: TypeTable | undefined): Identity {
  const tag = tagOf(shape);
  if (tag) return identityOfVariant(tag.type, name, groups, tag.property, tag.value);
  const own = shape.kind === 'toJson' ? shape.own : shape;
  const type = own?.kind === 'object' ? own.class : undefined;
  // A class that tramline.gen.ts lacks has a shape only for output, so the class is what it shares with its input.
  const isInferred = type?.name === name && !types?.instanceOf(type);
  return isInferred ? underGroups(type, name, groups) : { ...underGroups(shape, name, groups), mayMerge: true };
}

/** A class as one of the choices of `@Type(…, { discriminator })`, where it has a tag too. */
export function identityOfVariant(
  type: unknown,
  name: string,
  groups: Groups,
  property: string,
  tag: unknown,
): Identity {
  const identity = underGroups(type, name, groups);
  return { ...identity, source: [...identity.source, property, tag] };
}

/** The shape of such a choice has no name, and takes that of its class. */
export function nameOfVariant(shape: Shape, types: TypeTable | undefined): string | undefined {
  const type = tagOf(shape)?.type;
  return type && (types?.classOf(type)?.name ?? type.name);
}

function tagOf(shape: Shape): { type: DtoPlan['type']; property: string; value: unknown } | undefined {
  if (shape.kind !== 'object' || shape.name || !shape.class) return undefined;
  const field = shape.fields.find((each) => 'tag' in each);
  return field && { type: shape.class as DtoPlan['type'], property: field.name, value: field.tag };
}

/** A class has other fields and rules under each selection of groups, and a name such as `UserForUpdate`. */
function underGroups(type: unknown, name: string, groups: Groups): Identity {
  const words = (groups ?? []).map(capitalized);
  return { source: [type, JSON.stringify(groups)], name: words.length > 0 ? `${name}For${words.join('And')}` : name };
}
