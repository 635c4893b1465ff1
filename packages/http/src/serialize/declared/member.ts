// One field of a declared object, as it is read from a value.
import type { AbstractClass, Class } from '@tramline/core';
import type { TransformMetadata } from 'class-transformer';
import { exposureOf } from '../../compile/input/exposure';
import type { Groups } from '../../compile/input/groups';
import { exposedMembersOf, memberOf } from '../../compile/output/class-fields';
import { outputTransformsOf, type SentField } from '../../compile/output/sent-fields';
import { computedTypeOf, type TagField } from '../../compile/output/type-hints';
import { CLASS_TO_PLAIN } from '../../libraries/library-internals';
import type { Shape } from '../../types/shape';
import { ClassRules } from '../class-rules';
import { classOfField } from '../declared-classes';

export type Data = Record<string, unknown>;

export interface Member {
  readonly property: string;
  /** The key that the client sees. */
  readonly name: string;
  readonly type: Shape;
  readonly owner?: AbstractClass;
  /** Left out where reading the property is all that it takes. */
  readonly read?: (object: Data) => unknown;
  readonly transforms: readonly TransformMetadata[];
  /** With `@Expose`, transforms run even if the object lacks the property. */
  readonly isExposed?: boolean;
  /** Asks a `@Type` function that chooses the class by the parent. */
  readonly classFor?: (parent: Data) => unknown;
  /** The class that the value's own class declares for the property. What that hides stays hidden. */
  readonly hiddenBy?: Class;
}

export function compileMember({ field, owner, name, type }: SentField, groups: Groups): Member {
  const property = field.name;
  const member = { property, name, type, transforms: [], read: property === '__proto__' ? readOwnProto : undefined };
  if (!owner) return member;
  const { tag } = field as TagField;
  const isExposed = exposedMembersOf(owner).includes(property);
  const isComputed = isExposed && memberOf(owner, property) !== undefined;
  return {
    ...member,
    owner,
    isExposed,
    read: tag !== undefined ? () => tag : isComputed ? computedReader(owner, property) : member.read,
    transforms: outputTransformsOf(owner, property, groups),
    classFor: computedTypeOf(owner, property),
  };
}

/** Whether the value of its property is cut by its type, and nothing else happens. */
export function isDirect({ read, transforms, classFor, hiddenBy }: Member): boolean {
  return !read && transforms.length === 0 && !classFor && !hiddenBy;
}

/**
 * The member for an instance of another class than the declared one. Undefined if that class hides it. The instance's
 * own transforms run too, since one may mask a value. The name stays the declared one, which the document has.
 */
export function underClass(member: Member, type: Class, groups: Groups): Member | undefined {
  const { owner, property } = member;
  if (owner === type) return member;
  if (!exposureOf(type, property, CLASS_TO_PLAIN, groups).isIncluded) return undefined;
  const own = outputTransformsOf(type, property, groups);
  const others = member.transforms.filter((each) => !own.some(({ transformFn }) => transformFn === each.transformFn));
  const held = heldClassOf(type, property);
  const hides = held && ClassRules.of(held) && !classesIn(member.type).includes(held);
  if (own.length === 0 && !hides) return member;
  return { ...member, transforms: [...own, ...others], hiddenBy: hides ? held : member.hiddenBy };
}

/** The classes of a value of this type, or of its elements. */
export function classesIn(type: Shape): Class[] {
  const found: Class[] = [];
  const shapes = new Set([type]);
  for (const shape of shapes) {
    if (shape.kind === 'union') for (const member of shape.members) shapes.add(member);
    else if ('element' in shape) shapes.add(shape.element);
    else if (shape.kind === 'object' && shape.class) found.push(shape.class as Class);
  }
  return found;
}

export function isPlain(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A copy of a row on which the class's getters and methods work. Neither the constructor nor a setter runs. */
export function asInstance(row: Data, type: AbstractClass): Data {
  return Object.setPrototypeOf({ ...row }, type.prototype);
}

/** The class that a class declares for one of its properties. */
export function heldClassOf(type: Class, property: string): Class | undefined {
  return ClassRules.of(type)?.ruleFor(property)?.declared?.fixedClass() ?? classOfField(type, property);
}

function computedReader(owner: AbstractClass, property: string): Member['read'] {
  return (object) => {
    const hasIt = Object.hasOwn(object, property) || (!isPlain(object) && property in object);
    const source = hasIt ? object : asInstance(object, owner);
    const value = source[property];
    return typeof value === 'function' ? value.call(source) : value;
  };
}

/** Every object inherits a property of this name, which gives its prototype. */
function readOwnProto(object: Data): unknown {
  return Object.getOwnPropertyDescriptor(object, '__proto__')?.value;
}
