import type { Class } from '@tramline/core';
import type { Groups } from '../../compile/input/groups';
import { sentFields } from '../../compile/output/sent-fields';
import { unionOf } from '../../compile/output/written-types';
import { membersOf, type Shape, type ShapeOf } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';
import { ClassRules } from '../class-rules';
import { compileMember, underClass, type Member } from './member';

/** An index signature. */
export interface Index {
  readonly matches: (key: string) => boolean;
  readonly element: Shape;
}

interface Parts {
  readonly members: readonly Member[];
  readonly indexes: readonly Index[];
  /** The properties that are declared and not sent. */
  readonly hidden: ReadonlySet<string>;
  /** The classes whose rules hold for the keys of an index signature. */
  readonly classes: readonly Class[];
}

/** What is sent of an object, for one selection of groups. */
export class Layout {
  /** In the order in which JavaScript lists an object's keys. */
  readonly members: readonly Member[];
  readonly indexes: readonly Index[];
  readonly #parts: Parts;
  readonly #groups: Groups;
  readonly #byProperty: ReadonlyMap<string, Member>;
  readonly #names: ReadonlySet<string>;
  readonly #byClass = new WeakMap<Class, Layout>();

  static of(shape: ShapeOf<'object'>, groups: Groups, types: TypeTable | undefined): Layout {
    const members = sentFields(shape, groups, types).map((field) => compileMember(field, groups));
    const sent = new Set(members.map(({ property }) => property));
    // `secret?: undefined` says only that this member of a union lacks the field.
    const unsent = shape.fields.filter(
      ({ name, type }) => !sent.has(name) && !['undefined', 'never'].includes(type.kind),
    );
    const indexes = (shape.indexes ?? [])
      .filter(({ element }) => element.kind !== 'never')
      .map(({ key, element }) => ({ matches: keyTestOf(key), element }));
    const classes = shape.class ? [shape.class as Class] : [];
    return new Layout({ members, indexes, hidden: new Set(unsent.map(({ name }) => name)), classes }, groups);
  }

  /** For a value that may be any of several objects: the fields of each, or only those that all have. */
  static merge(layouts: readonly Layout[], keeps: 'each' | 'common'): Layout {
    const hidden = new Set(layouts.flatMap((layout) => [...layout.#parts.hidden]));
    const properties = new Set(layouts.flatMap(({ members }) => members.map(({ property }) => property)));
    const members = [...properties].flatMap((property) => {
      const versions = layouts.flatMap((layout) => layout.member(property) ?? []);
      if (hidden.has(property) || (keeps === 'common' && versions.length < layouts.length)) return [];
      const chosen = versions.find(({ transforms }) => transforms.length > 0) ?? versions[0]!;
      return [{ ...chosen, type: unionOf(versions.map(({ type }) => type)) }];
    });
    const indexes = keeps === 'each' ? layouts.flatMap((layout) => layout.indexes) : [];
    const classes = layouts.flatMap((layout) => layout.#parts.classes);
    return new Layout({ members, indexes, hidden, classes }, layouts[0]!.#groups);
  }

  private constructor(parts: Parts, groups: Groups) {
    this.members = Object.values(Object.fromEntries(parts.members.map((member) => [member.name, member])));
    this.indexes = parts.indexes;
    this.#parts = parts;
    this.#groups = groups;
    this.#byProperty = new Map(this.members.map((member) => [member.property, member]));
    this.#names = new Set([...this.members.flatMap(({ property, name }) => [property, name]), ...parts.hidden]);
  }

  member(property: string): Member | undefined {
    return this.#byProperty.get(property);
  }

  /** The member for a key that only an index signature declares. */
  indexMember(key: string): Member | undefined {
    const index = this.#names.has(key) ? undefined : this.indexes.find(({ matches }) => matches(key));
    let member: Member | undefined = index && { property: key, name: key, type: index.element, transforms: [] };
    for (const type of this.#parts.classes) {
      if (member && ClassRules.of(type)) member = underClass(member, type, this.#groups);
    }
    return member;
  }

  /** The layout for this very object, whose own class may hide or transform more. */
  for(object: object): Layout {
    const type: unknown = Object.getPrototypeOf(object)?.constructor;
    if (type === Object || typeof type !== 'function' || !type.prototype) return this;
    let layout = this.#byClass.get(type as Class);
    if (!layout) this.#byClass.set(type as Class, (layout = this.#under(type as Class)));
    return layout;
  }

  #under(type: Class): Layout {
    const versions = this.members.map((member) => underClass(member, type, this.#groups));
    const isSame = versions.every((member, index) => member === this.members[index]);
    if (isSame && this.indexes.length === 0) return this;
    const { indexes, hidden, classes } = this.#parts;
    const dropped = this.members.filter((_, index) => !versions[index]).map(({ property }) => property);
    const members = versions.filter((member) => member !== undefined);
    return new Layout(
      { members, indexes, hidden: new Set([...hidden, ...dropped]), classes: [...classes, type] },
      this.#groups,
    );
  }
}

function keyTestOf(type: Shape): Index['matches'] {
  const tests = membersOf(type).map((shape): Index['matches'] => {
    if (shape.kind === 'number') return (key) => String(Number(key)) === key;
    if (shape.kind === 'literal') return (key) => key === String(shape.value);
    if (shape.kind !== 'template') return () => true;
    const pattern = new RegExp(shape.pattern, 'u');
    return (key) => pattern.test(key);
  });
  return (key) => tests.some((test) => test(key));
}
