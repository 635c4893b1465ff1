import type { Class } from '@tramline/core';
import { ClassRules, hasClassRules } from '../class-rules';
import { classOfField } from '../declared-classes';
import { isRecordLike } from '../unsendable';
import { encodeKey, type JsonKey } from './json-key';

/** How one property of a class's instances is written. */
export interface ClassKey {
  readonly name: string;
  readonly encoded: JsonKey;
  /** A `typed` property has `@Type`, or is declared as a class. */
  readonly treatment: 'plain' | 'hidden' | 'transformed' | 'typed';
  /** The class whose instances a `typed` property sends under their own rules alone. */
  readonly declaredClass: Class | undefined;
}

/** Keys may come from data, so a class remembers only this many. */
const MOST_KEYS = 256;

const known = new WeakMap<object, ClassKeys | null>();

/** Null if the instances need the Serializer: their class has `@Expose`, or they are no ordinary objects. */
export function classKeysOf(prototype: object | null, instance: object): ClassKeys | null {
  if (prototype === null) return null;
  let keys = known.get(prototype);
  if (keys === undefined) {
    // What is decided here must still hold once the app has loaded its first class with rules.
    if (!hasClassRules()) return null;
    const type = prototype.constructor as Class;
    const isClass = typeof type === 'function' && type.prototype === prototype && isRecordLike(instance);
    const rules = isClass ? ClassRules.of(type) : null;
    known.set(prototype, (keys = isClass && !rules?.exposed.length ? new ClassKeys(type, rules) : null));
  }
  return keys;
}

/** The properties of a class, compiled as its instances show them. */
export class ClassKeys {
  readonly type: Class;
  readonly #rules: ClassRules | null;
  /** Instances nearly always have their keys in one order, which spares the look-up by name. */
  readonly #inOrder: ClassKey[] = [];
  readonly #byName = new Map<string, ClassKey>();

  constructor(type: Class, rules: ClassRules | null) {
    this.type = type;
    this.#rules = rules;
  }

  /** `index` is the key's position in the instance. */
  at(index: number, name: string): ClassKey {
    const expected = this.#inOrder[index];
    if (expected !== undefined && expected.name === name) return expected;
    const key = this.#byName.get(name) ?? this.#compile(name);
    if (this.#byName.size < MOST_KEYS) this.#byName.set(name, key);
    if (index < MOST_KEYS) this.#inOrder[index] = key;
    return key;
  }

  #compile(name: string): ClassKey {
    const rule = this.#rules?.ruleFor(name);
    const declaredClass = rule?.declared ? rule.declared.fixedClass() : classOfField(this.type, name);
    let treatment: ClassKey['treatment'] = rule?.declared || declaredClass ? 'typed' : 'plain';
    if (rule?.transform) treatment = 'transformed';
    if (rule?.isHidden || (this.#rules && (name === '__proto__' || name === 'toJSON'))) treatment = 'hidden';
    return { name, encoded: encodeKey(name), treatment, declaredClass };
  }
}
