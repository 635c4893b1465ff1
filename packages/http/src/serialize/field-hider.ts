import type { Class } from '@tramline/core';
import { ClassRules } from './class-rules';
import { classOfField, isAppClass } from './declared-classes';
import { isReply } from './is-reply';

type Data = Record<string, unknown>;

/**
 * TypeScript lets any object with the same fields stand for a class, such as a database row. This removes from such an
 * object the fields that the class hides. It does not rename or transform, because the app may have done that.
 */
export class FieldHider {
  readonly #toData: (value: object) => unknown;
  readonly #onSkipped: ((type: Class, key: string) => void) | undefined;
  /** The copy of each object on the current path. So a cycle stays a cycle, and is reported when it is sent. */
  readonly #copies = new Map<object, Data>();

  /** `toData` applies an object's own rules. `onSkipped` hears of each field that an instance would have sent otherwise. */
  constructor(toData: (value: object) => unknown, onSkipped?: (type: Class, key: string) => void) {
    this.#toData = toData;
    this.#onSkipped = onSkipped;
  }

  hide(value: unknown, type: Class): unknown {
    if (typeof value !== 'object' || value === null || value instanceof Date || isReply(value)) return value;
    if (Array.isArray(value) || value instanceof Set) return Array.from(value, (each) => this.hide(each, type));
    // An instance is sent under its own rules.
    if ((value as object) instanceof type) return value;
    const known = this.#copies.get(value);
    if (known) return known;

    const isPlain = typeof (value as Data).toJSON !== 'function' && ClassRules.ofInstance(value) === null;
    const data = (isPlain ? value : this.#toData(value)) as Data;
    if (typeof data.toJSON === 'function' || Array.isArray(data)) return data;
    const rules = ClassRules.of(type);
    const copy: Data = {};
    let isChanged = false;
    this.#copies.set(value, copy);
    for (const [key, member] of Object.entries(data)) {
      const isHidden = key === '__proto__' || rules?.hides(key);
      if (!isHidden) copy[key] = this.#hideInField(member, key, data, type);
      if (!isHidden && rules?.changes(key)) this.#onSkipped?.(type, key);
      isChanged ||= isHidden || !Object.is(copy[key], member);
    }
    this.#copies.delete(value);
    return isChanged ? copy : data;
  }

  #hideInField(member: unknown, key: string, parent: object, type: Class): unknown {
    if (typeof member !== 'object' || member === null) return member;
    const declared = ClassRules.of(type)?.ruleFor(key)?.declared;
    const fallback = classOfField(type, key);
    const hide = (value: unknown): unknown => {
      if (typeof value !== 'object' || value === null) return value;
      if (Array.isArray(value) || value instanceof Set) return Array.from(value, hide);
      if (value instanceof Map) return new Map(Array.from(value, ([name, each]) => [name, hide(each)]));
      const nested = declared?.classOf(value, parent) ?? fallback;
      return isAppClass(nested) ? this.hide(value, nested) : value;
    };
    return declared || fallback ? hide(member) : member;
  }
}
