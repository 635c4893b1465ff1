import { membersOf, type Shape } from '../../../types/shape';
import { asList } from '../../text/lists';
import { isBlank } from '../../text/scalars';
import { isObject, ownValue } from '../scalar-checks';

type TagValue = string | number | boolean;

/** A field whose values tell the objects of a union apart. */
export interface Tag {
  readonly name: string;
  readonly members: ReadonlyMap<TagValue, readonly Shape[]>;
  /** The members in which it is optional. */
  readonly untagged: readonly Shape[];
}

/** The members of a union, by the kind of value that they take. */
export interface UnionMembers {
  readonly all: readonly Shape[];
  readonly scalars: readonly Shape[];
  readonly lists: readonly Shape[];
  readonly objects: readonly Shape[];
  readonly tag: Tag | undefined;
}

/** A value that fits as it is stays as it is. So a `string | Date` is never made a date, nor a `string | number` a number. */
const SCALARS: readonly Shape['kind'][] = [
  'literal',
  'template',
  'string',
  'null',
  'number',
  'bigint',
  'boolean',
  'date',
  'nonNull',
  'any',
];
const LISTS: readonly Shape['kind'][] = ['list', 'set', 'tuple', 'nonPrimitive', 'nonNull', 'any'];
const OBJECTS: readonly Shape['kind'][] = ['object', 'map', 'nonPrimitive', 'nonNull', 'any'];

const sorted = new WeakMap<Shape, UnionMembers>();

export function unionMembersOf(union: Shape): UnionMembers {
  let members = sorted.get(union);
  if (!members) {
    const all = membersOf(union).map((each) => (each.kind === 'toJson' ? each.own! : each));
    const ofKinds = (kinds: readonly Shape['kind'][]): Shape[] =>
      kinds.flatMap((kind) => all.filter((each) => each.kind === kind));
    const objects = ofKinds(OBJECTS);
    members = { all, scalars: ofKinds(SCALARS), lists: ofKinds(LISTS), objects, tag: tagOf(objects) };
    sorted.set(union, members);
  }
  return members;
}

/** The members that a value may be meant as, going by its kind and its tag. */
export function candidatesFor(
  { scalars, lists, objects, tag }: UnionMembers,
  value: unknown,
  isText: boolean,
): readonly Shape[] {
  if (Array.isArray(value) || value instanceof Set) return lists;
  if (!isObject(value) || value instanceof Date)
    return isText && typeof value === 'string' ? [...scalars, ...lists] : scalars;
  const tagged = tag ? membersTagged(tag, ownValue(value, tag.name), isText) : objects;
  return isText && Array.isArray(asList(value)) ? [...lists, ...tagged] : tagged;
}

function membersTagged({ members, untagged }: Tag, sent: unknown, isText: boolean): readonly Shape[] {
  if (sent === undefined || (isText && isBlank(sent) && !members.has(sent as string))) return untagged;
  const value =
    isText && !members.has(sent as TagValue) ? [...members.keys()].find((each) => String(each) === sent) : sent;
  return members.get(value as TagValue) ?? [];
}

/** Of several such fields, the one with the most values. */
function tagOf(objects: readonly Shape[]): Tag | undefined {
  const [first] = objects;
  if (objects.length < 2 || first?.kind !== 'object') return undefined;
  const tags = first.fields.flatMap(({ name }) => tagNamed(name, objects) ?? []);
  return tags.filter(({ members }) => members.size > 1).sort((a, b) => b.members.size - a.members.size)[0];
}

function tagNamed(name: string, objects: readonly Shape[]): Tag | undefined {
  const members = new Map<TagValue, Shape[]>();
  const untagged: Shape[] = [];
  for (const object of objects) {
    const field = object.kind === 'object' ? object.fields.find((each) => each.name === name) : undefined;
    if (!field) return undefined;
    if (field.optional) untagged.push(object);
    for (const choice of membersOf(field.type)) {
      if (choice.kind !== 'literal') return undefined;
      members.set(choice.value, [...(members.get(choice.value) ?? []), object]);
    }
  }
  return { name, members, untagged };
}
