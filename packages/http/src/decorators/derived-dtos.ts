import { describeValue, lineage, type AbstractClass } from '@tramline/core';
import {
  RuleType,
  addRule,
  classWithStrategy,
  copyTransformerMetadata,
  rulesOf,
  transformedProperties,
  transformerStorage,
  type RuleMetadata,
} from '../libraries/library-internals';
import { construct, derivedAccessor, sampleOf, type Source } from './derived-members';

/** The name of the condition that lets a field of a `PartialType` be absent. */
export const PARTIAL = 'isPartial';
/** The metadata key of a default that `PartialType` has dropped. It still tells the field's type. */
export const DROPPED_DEFAULT = Symbol('dropped default');

type Target = new () => object;
type Intersection<Sources> = Sources extends readonly [Source<infer First>, ...infer Rest]
  ? First & Intersection<Rest>
  : unknown;

/** Where a class that `PartialType` or its like made has its fields from. */
export interface Derivation {
  readonly source: AbstractClass;
  readonly keeps: (key: string) => boolean;
  /** The source's rules, as they were copied for class-validator's own use. */
  readonly copies: ReadonlySet<RuleMetadata>;
  /** Whether it extends the earlier parts of an `IntersectionType`, whose rules hold beside its own. */
  readonly intersects: boolean;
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

/**
 * A DTO with the fields of all the classes, and their rules, transforms and defaults. A field that several of them have
 * must pass the rules of each.
 *
 * @example
 * class Registration extends IntersectionType(Account, Profile) {}
 */
export function IntersectionType<Sources extends readonly [Source<object>, ...Source<object>[]]>(
  ...sources: Sources
): new () => Intersection<Sources> {
  const fault = sources.findIndex((source) => typeof source !== 'function');
  if (fault >= 0 || sources.length === 0) {
    const given = describeValue(sources[fault]);
    throw new TypeError(`IntersectionType takes classes, not ${given}. An import cycle may leave a class undefined.`);
  }
  const name = sources.map((source) => source.name).join('And');
  // The last class decides whether a field without @Expose is hidden, so one that hides them must come last.
  const ordered = sources.toSorted((a, b) => Number(hidesByDefault(a)) - Number(hidesByDefault(b)));
  let target: Target | undefined;
  for (const source of ordered) target = derive(source, name, () => true, true, target);
  return target as new () => Intersection<Sources>;
}

function hidesByDefault(source: Source<object>): boolean {
  return transformerStorage().getStrategy(classWithStrategy(source)) === 'excludeAll';
}

/** The result does not extend the source, because it would inherit the rules of the fields that it leaves out. */
function derive(
  source: Source<object>,
  name: string,
  keeps: (key: string) => boolean,
  hasDefaults: boolean,
  earlier?: Target,
): Target {
  class Derived extends (earlier ?? Object) {
    [key: string]: unknown;

    constructor() {
      super();
      const model = construct(source);
      for (const key of Object.keys(model)) {
        if (!keeps(key) || typeof model[key] === 'function') continue;
        // A part without a default does not take away that of an earlier part.
        if (model[key] === undefined && earlier && key in this) continue;
        this[key] = hasDefaults ? model[key] : undefined;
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
  derivations.set(Derived, { source: source as AbstractClass, keeps, copies, intersects: earlier !== undefined });
  const ruled = rules.map(({ propertyName }) => propertyName);
  for (const field of [...ruled, ...Object.keys(sampleOf(Derived)), ...transformedProperties(source).filter(keeps)]) {
    for (const key of Reflect.getMetadataKeys(source.prototype, field)) {
      Reflect.defineMetadata(key, Reflect.getMetadata(key, source.prototype, field), Derived.prototype, field);
    }
  }
  copyTransformerMetadata(source, Derived, keeps);
  return Derived;
}
