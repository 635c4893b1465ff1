// What `plainToInstance` does, for a value that has @Type and is not checked. The library takes time that is quadratic
// in the number of an object's keys, and looks up its metadata again for each object.
import type { Class } from '@tramline/core';
import type { TransformMetadata, TypeMetadata } from 'class-transformer';
import { PLAIN_TO_CLASS, transformedProperties } from '../../libraries/library-internals';
import { exposureOf, inputTransformsOf, typeHintOf } from './exposure';
import { isInGroups, type Groups } from './groups';
import type { FieldPlan } from './value-plan';

type Plain = Record<string, unknown>;

interface Member {
  readonly property: string;
  readonly isIncluded: boolean;
  readonly isExposed: boolean;
  readonly hint: TypeMetadata | undefined;
  readonly transforms: readonly TransformMetadata[];
}

interface Members {
  /** The key is the field's name in the request. */
  readonly decorated: ReadonlyMap<string, Member>;
  readonly exposedNames: readonly string[];
  readonly takesOthers: boolean;
}

const CONVERSIONS = new Map<unknown, (value: never) => unknown>([
  [String, String],
  [Number, Number],
  [Boolean, Boolean],
  [Date, (value) => new Date(value)],
  [Buffer, (value) => Buffer.from(value)],
]);

/** A transform that makes the field's value an instance of what `@Type` names. */
export function instantiator(hint: TypeMetadata, groups: Groups): FieldPlan['transforms'][number] {
  const maker = new Instantiator(groups);
  return ({ value, key, obj }) => maker.field(hint, value, new (hint.target as Class)(), obj as Plain, key);
}

class Instantiator {
  readonly #members = new WeakMap<Class, Members>();

  constructor(readonly groups: Groups) {}

  field(hint: TypeMetadata | undefined, value: unknown, newObject: object, object: Plain, property: string): unknown {
    const type: unknown = hint?.typeFunction?.({ newObject, object, property }) ?? hint?.reflectedType;
    if (hint?.reflectedType === Map && typeof value === 'object' && value && !Array.isArray(value)) {
      return new Map(Object.entries(value).map(([key, each]) => [key, this.#value(each, type, hint)]));
    }
    const made = this.#value(value, type, hint);
    return hint?.reflectedType === Set && Array.isArray(made) ? new Set(made) : made;
  }

  #value(value: unknown, type: unknown, hint?: TypeMetadata): unknown {
    if (Array.isArray(value)) return value.map((each) => this.#value(each, type, hint));
    const convert = CONVERSIONS.get(type);
    if (convert && value != null) return convert(value as never);
    if (typeof value !== 'object' || value === null) return value;

    const plain = value as Plain;
    const { discriminator, keepDiscriminatorProperty } = hint?.options ?? {};
    const variant = discriminator?.subTypes.find(({ name }) => name === plain[discriminator.property])?.value ?? type;
    if (typeof variant !== 'function' || [Object, Array, Set, Map].includes(variant as never)) {
      // Other code reads `constructor` to find an object's class, so a client must not set it.
      if (Object.hasOwn(value, 'constructor')) throw new TypeError('The value has a key called constructor.');
      for (const key in plain) this.#value(plain[key], undefined);
      return plain;
    }
    return this.#instance(plain, variant as Class, keepDiscriminatorProperty ? undefined : discriminator?.property);
  }

  #instance(plain: Plain, type: Class, skipped: string | undefined): object {
    const { decorated, exposedNames, takesOthers } = this.#membersOf(type);
    const instance = new type() as Plain;
    const names = Object.keys(plain);
    for (const name of exposedNames) if (!Object.hasOwn(plain, name)) names.push(name);
    for (const name of names) {
      const member = decorated.get(name);
      const key = member?.property ?? name;
      if (name === skipped || !(member?.isIncluded ?? takesOthers) || typeof instance[key] === 'function') continue;
      let value = this.field(member?.hint, plain[name], instance, plain, key);
      for (const { transformFn } of member?.transforms ?? []) {
        value = transformFn({ value, key, obj: plain, type: PLAIN_TO_CLASS, options: {} });
      }
      // This leaves a getter without a setter alone, where an assignment would throw.
      if (value !== undefined && key !== '__proto__') Reflect.set(instance, key, value);
    }
    return instance;
  }

  #membersOf(type: Class): Members {
    let members = this.#members.get(type);
    if (members) return members;
    const decorated = new Map<string, Member>();
    for (const property of transformedProperties(type)) {
      const { isIncluded, exposed } = exposureOf(type, property, PLAIN_TO_CLASS, this.groups);
      const transforms = inputTransformsOf(type, property).filter(({ options }) =>
        isInGroups(options?.groups, this.groups),
      );
      const member = {
        property,
        isIncluded,
        isExposed: Boolean(exposed),
        hint: typeHintOf(type, property),
        transforms,
      };
      if (!decorated.has(property)) decorated.set(property, { ...member, isExposed: false });
      decorated.set(exposed?.name ?? property, member);
    }
    const exposedNames = [...decorated].filter(([, { isExposed }]) => isExposed).map(([name]) => name);
    // No property has an empty name, so the result comes from the decorator on the class itself.
    members = { decorated, exposedNames, takesOthers: exposureOf(type, '', PLAIN_TO_CLASS, this.groups).isIncluded };
    this.#members.set(type, members);
    return members;
  }
}

/** The conversions of `@Type` in JSON that keep the value's meaning. Anything else is left for the check to refuse. */
export function primitiveCoercion(type: unknown): FieldPlan['transforms'][number] {
  const coerce = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(coerce);
    if (type === String && (typeof value === 'number' || typeof value === 'boolean')) return String(value);
    if (type === Number && typeof value === 'string') {
      return value.trim() !== '' && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
    }
    if (type === Date && (typeof value === 'number' || typeof value === 'string')) return new Date(value);
    if (type === Boolean && (value === 1 || value === 'true')) return true;
    return type === Boolean && (value === 0 || value === 'false') ? false : value;
  };
  return ({ value }) => coerce(value);
}
