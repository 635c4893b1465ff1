import type { DtoPlan } from '../../../compile/input';
import type { Shape, ShapeOf } from '../../../types/shape';
import { asList } from '../../text/lists';
import { assertDepth, type Subject } from '../inspection';
import { isObject, ownValue } from '../scalar-checks';
import { boundsOf, convertLeaf, elementAt, fieldNamesOf, indexedTypes, leafOf, meansAbsent } from './shape-parts';
import { candidatesFor, unionMembersOf } from './union-members';

/** An unknown key adds 1 to a distance. A fault adds more than any number of those. */
export const FAULT = 2 ** 24;

/** The member of a union that is nearest to a value. */
export interface Match {
  /** Undefined if no member takes that kind of value, or that tag. */
  readonly member: Shape | undefined;
  readonly distance: number;
}

/**
 * Finds the member of a union that a value is meant as: one that it fits, and of those the one that keeps the most of
 * it. It changes nothing and runs no code of the user's. Each union is tried once on each object, so that unions in
 * unions do not take exponential time.
 */
export class ShapeMatcher {
  readonly #matches = new Map<Shape, Map<object, Match>>();

  constructor(
    readonly isText: boolean,
    readonly subject: Subject,
    readonly planOf: (shape: Shape) => DtoPlan | undefined,
  ) {}

  match(union: Shape, value: unknown, depth: number): Match {
    if (typeof value !== 'object' || value === null) return this.#nearest(union, value, depth);
    let matches = this.#matches.get(union);
    if (!matches) this.#matches.set(union, (matches = new Map()));
    let match = matches.get(value);
    if (!match) matches.set(value, (match = this.#nearest(union, value, depth)));
    return match;
  }

  #nearest(union: Shape, value: unknown, depth: number): Match {
    let nearest: Match = { member: undefined, distance: FAULT };
    const candidates = candidatesFor(unionMembersOf(union), value, this.isText);
    for (const member of isObject(value) ? this.#related(candidates, value) : candidates) {
      const distance = this.#distance(member, value, depth);
      if (distance === 0) return { member, distance };
      if (!nearest.member || isNearer(distance, nearest.distance)) nearest = { member, distance };
    }
    return nearest;
  }

  /**
   * A member whose fields are all optional takes any object, by dropping every key. As in TypeScript, it is no choice
   * for an object that has none of its keys, and some of another member's.
   */
  #related(candidates: readonly Shape[], object: Record<string, unknown>): readonly Shape[] {
    if (!candidates.some(hasOnlyOptionalFields)) return candidates;
    const keys = Object.keys(object);
    const knowsKey = (shape: Shape): boolean => {
      if (shape.kind !== 'object') return shape.kind === 'map';
      const names = this.#namesOf(shape);
      return keys.some((key) => names.has(key) || indexedTypes(shape, key).length > 0);
    };
    return candidates.some(knowsKey)
      ? candidates.filter((each) => !hasOnlyOptionalFields(each) || knowsKey(each))
      : candidates;
  }

  #namesOf(shape: ShapeOf<'object'>): ReadonlySet<string> {
    const dto = this.planOf(shape);
    return dto ? new Set(dto.fields.map(({ name }) => name)) : fieldNamesOf(shape);
  }

  #distance(shape: Shape, value: unknown, depth: number): number {
    switch (shape.kind) {
      case 'union':
        return this.match(shape, value, depth).distance;
      case 'toJson':
        return shape.own ? this.#distance(shape.own, value, depth) : 0;
      case 'list':
      case 'set':
      case 'tuple':
        return this.#ofList(shape, value, depth + 1);
      case 'map':
      case 'object':
        if (!isObject(value)) return FAULT;
        assertDepth(depth, this.subject);
        if (shape.kind === 'object') return this.#ofObject(shape, value, depth + 1);
        return Object.values(value).reduce<number>(
          (sum, each) => sum + this.#distance(shape.element, each, depth + 1),
          0,
        );
      default: {
        const leaf = leafOf(shape);
        return !leaf || leaf.fits(convertLeaf(shape, leaf, value, this.isText)) ? 0 : FAULT;
      }
    }
  }

  #ofList(shape: ShapeOf<'list' | 'set' | 'tuple'>, value: unknown, depth: number): number {
    const list = value instanceof Set ? [...value] : this.isText ? asList(value) : value;
    if (!Array.isArray(list)) return FAULT;
    // Text may stand for a list of one, and a type may be a list of itself.
    if (typeof value === 'string' && depth > this.subject.maxDepth) return FAULT;
    assertDepth(depth - 1, this.subject);
    const [least, most] = shape.kind === 'tuple' ? boundsOf(shape) : [0, Infinity];
    if (list.length < least || list.length > most) return FAULT * Math.max(least - list.length, list.length - most);
    let distance = 0;
    for (let index = 0; index < list.length; index++) {
      distance += this.#distance(elementAt(shape, index, list.length), list[index], depth);
    }
    return distance;
  }

  #ofObject(shape: ShapeOf<'object'>, object: Record<string, unknown>, depth: number): number {
    const dto = this.planOf(shape);
    const names = this.#namesOf(shape);
    let distance = 0;
    if (dto) {
      for (const { name, declared, optional, writable, transforms } of dto.fields) {
        const type = transforms.length === 0 ? declared?.type : undefined;
        if (writable) distance += this.#ofField(type, optional, ownValue(object, name), depth);
      }
    } else {
      for (const { name, type, optional = false } of shape.fields) {
        distance += this.#ofField(type, optional, ownValue(object, name), depth);
      }
    }
    for (const key of Object.keys(object)) {
      if (names.has(key)) continue;
      const types = indexedTypes(shape, key);
      distance +=
        types.length === 0 ? 1 : types.reduce((sum, type) => sum + this.#distance(type, object[key], depth), 0);
    }
    return distance;
  }

  #ofField(type: Shape | undefined, optional: boolean, sent: unknown, depth: number): number {
    if (sent === undefined || (type && this.isText && meansAbsent(type, sent))) return optional ? 0 : FAULT;
    return type ? this.#distance(type, sent, depth) : 0;
  }
}

function hasOnlyOptionalFields(shape: Shape): boolean {
  return (
    shape.kind === 'object' &&
    !shape.indexes &&
    shape.fields.length > 0 &&
    shape.fields.every(({ optional }) => optional)
  );
}

/** Where both have faults, the one that knows more of the keys is more likely what the client meant. */
function isNearer(distance: number, other: number): boolean {
  const bothFail = distance >= FAULT && other >= FAULT;
  return bothFail && distance % FAULT !== other % FAULT ? distance % FAULT < other % FAULT : distance < other;
}
