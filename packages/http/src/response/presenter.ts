import type { Class } from '@tramline/core';
import { types } from 'node:util';
import { ClassRules, type PropertyRule } from './class-rules';
import { isReply } from './is-reply';

type Data = Record<string, unknown>;

/** Gives the class that `@Type` declares for a value. */
type Declared = ((value: object) => unknown) | undefined;

/** Most results are shallow, so the search for a cycle starts only this far down. */
const UNWATCHED_DEPTH = 32;

export class CycleError extends TypeError {
  constructor(options?: ErrorOptions) {
    const remedy = 'Leave the back reference out, by hand or with @Exclude.';
    super(`The result cannot be sent as JSON: it contains itself. ${remedy}`, options);
  }
}

/**
 * Applies `toJSON` and class-transformer's rules to one result. Whatever a rule touches is copied into plain data, to
 * which no rule applies, so a second pass changes nothing. All else is passed on as the same object.
 */
export class Presenter {
  readonly #usesClassRules: boolean;
  readonly #ancestors: object[] = [];

  constructor(usesClassRules: boolean) {
    this.#usesClassRules = usesClassRules;
  }

  present(value: unknown, declared?: Declared): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const ancestors = this.#ancestors;
    if (ancestors.length > UNWATCHED_DEPTH && ancestors.includes(value)) throw new CycleError();
    ancestors.push(value);
    const isList = Array.isArray(value) && !('toJSON' in value);
    const presented = isList ? this.#list(value, declared) : this.#object(value as Data, declared);
    ancestors.pop();
    return presented;
  }

  #list(list: unknown[], declared: Declared): unknown[] {
    let copy: unknown[] | undefined;
    for (let index = 0; index < list.length; index++) {
      const item = this.present(list[index], declared);
      if (!Object.is(item, list[index])) (copy ??= [...list])[index] = item;
    }
    return copy ?? list;
  }

  #object(object: Data, declared: Declared): unknown {
    const type: unknown = Object.getPrototypeOf(object)?.constructor;
    if (type !== Object && (object instanceof Date || isReply(object))) return object;

    const presented = this.#as(type, object);
    const wanted = declared?.(object);
    if (typeof wanted !== 'function' || object instanceof wanted) return presented;
    return this.#as(wanted, presented as Data);
  }

  #as(type: unknown, object: Data): unknown {
    const mayHaveRules = this.#usesClassRules && type !== Object && typeof type === 'function' && type.prototype;
    const rules = mayHaveRules ? ClassRules.of(type as Class) : null;

    const json: unknown = typeof object.toJSON === 'function' ? object.toJSON() : object;
    // An id, a decimal or a URL has nothing to hide, and is of more use to an interceptor as it is.
    if (typeof json !== 'object' || json === null) return object;
    if (json === object && rules) return this.#instance(object, rules);
    if (json === object) return this.#members(object);
    if (Array.isArray(json)) return this.present(json);

    const data = Object.hasOwn(json, 'toJSON') ? withoutToJson(json as Data) : json;
    return rules ? this.#serialised(object, data as Data, rules) : this.present(data);
  }

  #members(object: Data): Data {
    let copy: Data | undefined;
    for (const key of Object.keys(object)) {
      const value = object[key];
      if (typeof value !== 'object') continue;
      const presented = this.present(value);
      if (presented !== value) (copy ??= { ...object })[key] = presented;
    }
    return copy ?? object;
  }

  #instance(instance: Data, rules: ClassRules): Data {
    const data: Data = {};
    for (const key of Object.keys(instance)) this.#copyProperty(instance, key, rules, data);
    for (const key of rules.exposed) {
      if (!Object.prototype.propertyIsEnumerable.call(instance, key)) this.#copyProperty(instance, key, rules, data);
    }
    return data;
  }

  /** `toJSON` decides the shape. The rules hold for what it passes through, and not again for what it has changed. */
  #serialised(instance: Data, json: Data, rules: ClassRules): Data {
    const data: Data = {};
    for (const [key, value] of Object.entries(isInstance(json) ? (this.present(json) as Data) : json)) {
      if (rules.excludes(key) || key === '__proto__') continue;
      const rule = key in instance ? rules.ruleFor(key) : undefined;
      if (rule && Object.is(value, instance[key])) this.#copyProperty(instance, key, rules, data);
      else if (!rule?.isHidden) data[key] = this.present(value);
    }
    return data;
  }

  #copyProperty(instance: Data, key: string, rules: ClassRules, data: Data): void {
    const rule = rules.ruleFor(key);
    if (rule?.isHidden || key === '__proto__' || key === 'toJSON') return;
    let value = instance[key];
    if (typeof value === 'function' && rules.exposed.includes(key)) value = value.call(instance);
    if (rule?.transform) value = rule.transform(value, instance);
    data[rule?.name ?? key] = typeof value === 'object' && value !== null ? this.#nested(value, instance, rule) : value;
  }

  /** As in class-transformer, a Set becomes a list and a Map an object. */
  #nested(value: object, owner: object, rule: PropertyRule | undefined): unknown {
    const classOf = rule?.classOf;
    const declared = classOf && ((each: object) => classOf(each, owner));
    if (!(Symbol.toStringTag in value)) return this.present(value, declared);
    if (types.isMap(value)) return Object.fromEntries([...value].map(([k, each]) => [k, this.present(each, declared)]));
    return this.present(types.isSet(value) ? [...value] : value, declared);
  }
}

/** An object whose `toJSON` is its own property hands that on when it spreads itself. */
function withoutToJson({ toJSON, ...data }: Data): Data {
  return data;
}

function isInstance(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}
