import type { Class } from '@tramline/core';
import { types } from 'node:util';
import type { Groups } from '../compile/input/groups';
import { ClassRules, type DeclaredType, type PropertyRule } from './class-rules';
import { CycleError, UNWATCHED_DEPTH, type Key } from './cycles';
import { classOfField } from './declared-classes';
import { FieldHider } from './field-hider';
import { isReply } from './is-reply';
import { isCollection, isInstance, withoutToJson, type Collection } from './object-kinds';
import { assertSendableAsJson, foreignRemedyOf, propertyKeyOf } from './unsendable';

type Data = Record<string, unknown>;

/** What `@Type` declares for a value, and the instance whose property that is. */
type Declared = { readonly type: DeclaredType; readonly parent: object } | undefined;

interface SerializerOptions {
  readonly usesClassRules: boolean;
  /**
   * Whether the result is turned into JSON next. If not, an interceptor gets it, and may still use a Map or a promise.
   */
  readonly isFinal: boolean;
  readonly groups?: Groups;
}

/**
 * Applies `toJSON` and class-transformer's rules to one result. An object that a rule applies to is copied into plain
 * data, so a second pass changes nothing. Any other object is returned as it is.
 */
export class Serializer {
  readonly #usesClassRules: boolean;
  readonly #isFinal: boolean;
  readonly #groups: Groups;
  readonly #ancestors: object[] = [];
  readonly #keys: Key[] = [];

  constructor({ usesClassRules, isFinal, groups }: SerializerOptions) {
    this.#groups = groups;
    this.#isFinal = isFinal;
    this.#usesClassRules = usesClassRules;
  }

  /** `key` is the value's key in its parent, which is passed to `toJSON` as JSON.stringify does. */
  serialize(value: unknown, key: Key = '', declared?: Declared): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const ancestors = this.#ancestors;
    const keys = this.#keys;
    const isRepeated = ancestors.length > UNWATCHED_DEPTH && ancestors.includes(value);
    ancestors.push(value);
    keys.push(key);
    if (isRepeated) throw new CycleError(ancestors, keys);
    const isList = Array.isArray(value) && !('toJSON' in value);
    const serialized = isList ? this.#list(value, declared) : this.#object(value as Data, declared);
    ancestors.pop();
    keys.pop();
    return serialized;
  }

  /** What one property of an instance is sent as, if no `@Expose` renames it. */
  property(instance: Data, key: string, type: Class): unknown {
    const rules = ClassRules.of(type);
    if (!rules) return this.serialize(hideInField(instance[key], type, key), key);
    const data: Data = {};
    this.#copyProperty(instance, key, rules, data);
    return data[key];
  }

  #list(list: unknown[], declared: Declared): unknown[] {
    let copy: unknown[] | undefined;
    for (let index = 0; index < list.length; index++) {
      const item = this.serialize(list[index], index, declared);
      if (!Object.is(item, list[index])) (copy ??= [...list])[index] = item;
    }
    return copy ?? list;
  }

  #object(object: Data, declared: Declared): unknown {
    const prototype: object | null = Object.getPrototypeOf(object);
    const type: unknown = prototype?.constructor;
    if (prototype !== Object.prototype) {
      if (object instanceof Date || isReply(object)) return object;
      // It is left whole for an interceptor, which may turn it into data.
      if (foreignRemedyOf(object)) return this.#isFinal ? assertSendableAsJson(object) : object;
      if (this.#isFinal && Symbol.toStringTag in object && !('toJSON' in object)) {
        if (isCollection(object)) return this.#collection(object, declared);
        assertSendableAsJson(object);
      }
    }

    const serialized = this.#as(type, object);
    if (!declared) return serialized;
    const tag = declared.type.tagOf(object);
    if (tag && !Array.isArray(serialized) && !('toJSON' in (serialized as Data)))
      return { ...(serialized as Data), ...tag };
    const wanted = declared.type.classOf(object, declared.parent);
    if (typeof wanted !== 'function' || object instanceof wanted) return serialized;
    return this.#as(wanted, serialized as Data);
  }

  /** As in class-transformer, a Set becomes a list and a Map an object. */
  #collection(values: Collection, declared: Declared): unknown {
    if (!types.isMap(values)) return this.#list([...values], declared);
    return Object.fromEntries(
      [...values].map(([key, each]) => [propertyKeyOf(key), this.serialize(each, String(key), declared)]),
    );
  }

  #as(type: unknown, object: Data): unknown {
    const mayHaveRules = this.#usesClassRules && type !== Object && typeof type === 'function' && type.prototype;
    const rules = mayHaveRules ? ClassRules.of(type as Class, this.#groups) : null;

    const json: unknown = typeof object.toJSON === 'function' ? object.toJSON(String(this.#keys.at(-1))) : object;
    // An id, a decimal or a URL has nothing to hide, and is of more use to an interceptor as it is.
    if (typeof json !== 'object' || json === null) return object;
    if (json === object && rules) return this.#instance(object, rules);
    if (json === object) return this.#members(object, mayHaveRules ? (type as Class) : undefined);
    if (Array.isArray(json)) return this.#list(json, undefined);

    const data = Object.hasOwn(json, 'toJSON') ? withoutToJson(json as Data) : json;
    return rules ? this.#fromToJson(object, data as Data, rules) : this.serialize(data, this.#keys.at(-1));
  }

  #members(object: Data, type: Class | undefined): Data {
    let copy: Data | undefined;
    for (const key of Object.keys(object)) {
      const value = object[key];
      if (typeof value !== 'object') continue;
      const serialized = this.serialize(type ? hideInField(value, type, key) : value, key);
      if (serialized !== value) (copy ??= { ...object })[key] = serialized;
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

  /**
   * `toJSON` decides which fields there are. The rules apply to the values that it passes through, and not to those
   * that it has changed.
   */
  #fromToJson(instance: Data, json: Data, rules: ClassRules): Data {
    const data: Data = {};
    for (const [key, value] of Object.entries(
      isInstance(json) ? (this.serialize(json, this.#keys.at(-1)) as Data) : json,
    )) {
      if (key === '__proto__') continue;
      const rule = key in instance ? rules.ruleFor(key) : undefined;
      const isPassedThrough = rule !== undefined && Object.is(value, instance[key]);
      if (rule?.isHidden || rules.excludes(key)) {
        // The name of a hidden property may be the one under which toJSON has put another.
        const renamed = rules.renamedTo(key);
        if (renamed === undefined || Object.hasOwn(json, renamed)) continue;
        if (isPassedThrough) this.#copyProperty(instance, renamed, rules, data);
        else data[key] = this.serialize(value, key);
      } else if (isPassedThrough) this.#copyProperty(instance, key, rules, data);
      else data[key] = this.serialize(value, key);
    }
    return data;
  }

  #copyProperty(instance: Data, key: string, rules: ClassRules, data: Data): void {
    const rule = rules.ruleFor(key);
    if (rule?.isHidden || key === '__proto__' || key === 'toJSON') return;
    let value = instance[key];
    if (typeof value === 'function' && rules.exposed.includes(key)) value = value.call(instance);
    if (rule?.transform) value = rule.transform(value, instance);
    else if (!rule?.declared) value = hideInField(value, rules.type, key);
    const name = rule?.name ?? key;
    data[name] = typeof value === 'object' && value !== null ? this.#nested(value, name, instance, rule) : value;
  }

  #nested(value: object, name: string, parent: object, rule: PropertyRule | undefined): unknown {
    const declared = rule?.declared && { type: rule.declared, parent };
    // A collection is converted even before an interceptor, because its `@Type` is no longer known once the parent has
    // been copied.
    return isCollection(value) ? this.#collection(value, declared) : this.serialize(value, name, declared);
  }
}

/** Applies an object's own rules, for a caller that goes on to work with the data. */
export function toData(value: object): unknown {
  return new Serializer({ usesClassRules: true, isFinal: false }).serialize(value);
}

/** A field that is declared as a class, without `@Type`, may hold a plain object. */
function hideInField(value: unknown, parent: Class, key: string): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const type = classOfField(parent, key);
  return type && !(value instanceof type) ? new FieldHider(toData).hide(value, type) : value;
}
