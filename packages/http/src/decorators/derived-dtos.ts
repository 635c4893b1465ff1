import { lineage, type AbstractClass } from '@tramline/core';
import { RuleType, addRule, copyTransformerMetadata, rulesOf, type RuleMetadata } from '../libraries/library-internals';

/** The name of the condition that lets a field of a `PartialType` be absent. */
export const PARTIAL = 'isPartial';
/** The metadata key of a default that `PartialType` has dropped. It still tells the field's type. */
export const DROPPED_DEFAULT = Symbol('dropped default');

type Source<Dto> = abstract new (...args: never[]) => Dto;
type Fields = Record<string, unknown>;

/** Where a class that `PartialType`, `PickType` or `OmitType` made has its fields from. */
export interface Derivation {
  readonly source: AbstractClass;
  readonly keeps: (key: string) => boolean;
  /** The source's rules, as they were copied for class-validator's own use. */
  readonly copies: ReadonlySet<RuleMetadata>;
}

const derivations = new WeakMap<object, Derivation>();

export function derivationOf(type: AbstractClass): Derivation | undefined {
  return derivations.get(type);
}

/**
 * A DTO with the same fields, each of which may be left out. That does not make them nullable. Defaults are dropped, so
 * that an update holds only what was sent.
 *
 * @example
 * class ProfileChanges extends PartialType(Profile) {}
 */
export function PartialType<Dto extends object>(source: Source<Dto>): new () => Partial<Dto> {
  const target = derive(source, `Partial${source.name}`, () => true, false);
  const isSent = (_: object, value: unknown): boolean => value !== undefined;
  const defaults = sampleOf(source);
  for (const propertyName of new Set(rulesOf(target).map((rule) => rule.propertyName))) {
    addRule({ type: RuleType.condition, name: PARTIAL, target, propertyName, constraints: [isSent] });
    const dropped: unknown = Object.getOwnPropertyDescriptor(defaults, propertyName)?.value;
    if (dropped !== undefined) Reflect.defineMetadata(DROPPED_DEFAULT, dropped, target.prototype, propertyName);
  }
  return target;
}

/**
 * A DTO with only the named fields, and their rules and defaults.
 *
 * @example
 * class Credentials extends PickType(Account, ['email', 'password']) {}
 */
export function PickType<Dto extends object, Key extends keyof Dto>(
  source: Source<Dto>,
  keys: readonly Key[],
): new () => Pick<Dto, Key> {
  return derive(source, `Picked${source.name}`, (key) => keys.includes(key as Key), true) as new () => Dto;
}

/**
 * A DTO with all but the named fields, and their rules and defaults.
 *
 * @example
 * class NewAccount extends OmitType(Account, ['id']) {}
 */
export function OmitType<Dto extends object, Key extends keyof Dto>(
  source: Source<Dto>,
  keys: readonly Key[],
): new () => Omit<Dto, Key> {
  return derive(source, `Trimmed${source.name}`, (key) => !keys.includes(key as Key), true) as new () => Dto;
}

/** The result is not a subclass, because a subclass would inherit the rules of the fields that it leaves out. */
function derive(
  source: Source<object>,
  name: string,
  keeps: (key: string) => boolean,
  hasDefaults: boolean,
): new () => object {
  class Derived {
    [key: string]: unknown;

    constructor() {
      const model = construct(source);
      for (const key of Object.keys(model)) {
        if (keeps(key) && typeof model[key] !== 'function') this[key] = hasDefaults ? model[key] : undefined;
      }
    }
  }
  Object.defineProperty(Derived, 'name', { value: name });

  for (const { prototype } of lineage(source)) {
    for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (key === 'constructor' || !keeps(key)) continue;
      Object.defineProperty(
        Derived.prototype,
        key,
        member.set ? derivedAccessor(source, key, member, hasDefaults) : member,
      );
    }
  }
  const rules = rulesOf(source).filter(({ propertyName }) => keeps(propertyName));
  const copies = new Set(rules.map((rule) => ({ ...rule, target: Derived })));
  for (const copy of copies) addRule(copy);
  derivations.set(Derived, { source: source as AbstractClass, keeps, copies });
  for (const field of [...rules.map(({ propertyName }) => propertyName), ...Object.keys(sampleOf(Derived))]) {
    for (const key of Reflect.getMetadataKeys(source.prototype, field)) {
      Reflect.defineMetadata(key, Reflect.getMetadata(key, source.prototype, field), Derived.prototype, field);
    }
  }
  copyTransformerMetadata(source, Derived, keeps);
  return Derived;
}

/** The source's accessor, made to work on a derived instance even if it uses #private fields. */
function derivedAccessor(
  source: Source<object>,
  key: string,
  member: PropertyDescriptor,
  hasDefaults: boolean,
): PropertyDescriptor {
  const delegating = delegatingAccessor(source, key, hasDefaults);
  if (member.get && readsPrivateField(source, member.get)) return delegating;
  return {
    ...member,
    // A setter cannot be tried in advance, because it needs a real value. A missing #private field throws a TypeError.
    set(value: unknown) {
      try {
        member.set!.call(this, value);
      } catch (error) {
        if ((error as Error | undefined)?.name !== 'TypeError') throw error;
        delegating.set!.call(this, value);
      }
    },
  };
}

/** Whether the getter works on an instance of the source, but throws on a copy that has only its public fields. */
function readsPrivateField(source: Source<object>, getter: () => unknown): boolean {
  const worksOn = (object: object): boolean => {
    try {
      const value = getter.call(object);
      // Nothing else will handle a rejection, which would end the process.
      if (value instanceof Promise) value.catch(() => {});
      return true;
    } catch {
      return false;
    }
  };
  const sample = sampleOf(source);
  return !worksOn(Object.create(source.prototype, Object.getOwnPropertyDescriptors(sample))) && worksOn(sample);
}

/** Only the source's instances have its #private fields, so the accessor runs on one, and its result is kept. */
function delegatingAccessor(source: Source<object>, key: string, hasDefaults: boolean): PropertyDescriptor {
  return {
    configurable: true,
    get: () => (hasDefaults ? construct(source)[key] : undefined),
    set(value: unknown) {
      const model = construct(source);
      model[key] = value;
      Object.defineProperty(this, key, { value: model[key], configurable: true, enumerable: true, writable: true });
    },
  };
}

function construct(type: Source<object>): Fields {
  return new (type as new () => Fields)();
}

function sampleOf(type: Source<object>): Fields {
  try {
    return construct(type);
  } catch {
    // The boot reports a constructor that throws, with its place.
    return {};
  }
}
