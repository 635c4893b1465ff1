import type { Class } from '@tramline/core';
import { ClassRules, hasClassRules } from '../class-rules';
import { classOfField } from '../declared-classes';
import { Serializer } from '../serializer';
import { isRecordLike } from '../unsendable';
import type { JsonBuffer } from './json-buffer';
import { encodeKey, writeKey } from './json-key';
import type { MemberWriter, WriteMembers } from './members';
import { unrolledMembers } from './unrolled-members';

type Data = Record<string, unknown>;

/** The two ways to write a property's value. Each returns false for a value that JSON leaves out. */
export interface ValueWriters {
  readonly data: (out: JsonBuffer, value: unknown, key: string) => boolean;
  /** For what the Serializer has made. */
  readonly serialized: (out: JsonBuffer, value: unknown, key: string) => boolean;
}

/** The instances that have these keys, in this order. */
interface Form {
  readonly keys: readonly string[];
  readonly write: WriteMembers<void>;
}

/** Queries that select other columns give one class several forms. Keys may also come from data, so both are bounded. */
const MOST_FORMS = 8;
const MOST_KEYS = 128;

const { hasOwnProperty } = Object.prototype;
const known = new WeakMap<object, ClassWriter | null>();

/** Writes the instances of one class under its output rules, with no declared type. */
export class ClassWriter {
  readonly #type: Class;
  readonly #rules: ClassRules | null;
  readonly #values: ValueWriters;
  readonly #forms: Form[] = [];

  /** Null if the instances need the Serializer: their class has `@Expose`, or they are no ordinary objects. */
  static of(prototype: object, instance: object, values: ValueWriters): ClassWriter | null {
    let writer = known.get(prototype);
    if (writer !== undefined) return writer;
    // What is decided here must still hold once the app has loaded its first class with rules.
    if (!hasClassRules()) return null;
    const type = prototype.constructor as Class;
    const isClass = typeof type === 'function' && type.prototype === prototype && isRecordLike(instance);
    const rules = isClass ? ClassRules.of(type) : null;
    known.set(prototype, (writer = isClass && !rules?.exposed.length ? new ClassWriter(type, rules, values) : null));
    return writer;
  }

  private constructor(type: Class, rules: ClassRules | null, values: ValueWriters) {
    this.#type = type;
    this.#rules = rules;
    this.#values = values;
  }

  /** Undefined for an instance whose form is one too many. */
  membersOf(instance: Data): WriteMembers<void> | undefined {
    for (const form of this.#forms) if (hasKeys(instance, form.keys)) return form.write;
    if (this.#forms.length === MOST_FORMS) return undefined;
    const keys = Object.keys(instance);
    if (keys.length > MOST_KEYS) return undefined;
    const write = unrolledMembers(keys.filter((key) => !this.#hides(key)).map((key) => this.#memberWriter(key)));
    this.#forms.push({ keys, write });
    return write;
  }

  #hides(key: string): boolean {
    return (
      this.#rules !== null && (key === '__proto__' || key === 'toJSON' || this.#rules.ruleFor(key)?.isHidden === true)
    );
  }

  #memberWriter(name: string): MemberWriter<void> {
    const type = this.#type;
    const { data, serialized } = this.#values;
    const { declared, transform } = this.#rules?.ruleFor(name) ?? {};
    const fieldClass = declared ? declared.fixedClass() : classOfField(type, name);
    const isTyped = declared !== undefined || fieldClass !== undefined;
    const key = encodeKey(name);
    const write: MemberWriter<void>['write'] = (out, value, instance) => {
      const start = out.length;
      writeKey(out, key);
      const isWritten =
        transform || (isTyped && dependsOnField(value, fieldClass))
          ? serialized(
              out,
              new Serializer({ usesClassRules: true, isFinal: true }).property(instance, name, type),
              name,
            )
          : data(out, value, name);
      if (!isWritten) out.length = start;
    };
    return { property: transform ? undefined : name, key, write };
  }
}

function hasKeys(instance: Data, keys: readonly string[]): boolean {
  let count = 0;
  // Unlike Object.keys, such a loop makes no array.
  for (const key in instance) if (hasOwnProperty.call(instance, key) && key !== keys[count++]) return false;
  return count === keys.length;
}

/** A plain object in a field of a known class gets that class's rules. Its instances have them anyway. */
function dependsOnField(value: unknown, fieldClass: Class | undefined): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (fieldClass === undefined) return true;
  return Array.isArray(value)
    ? value.some((each) => each?.constructor !== fieldClass)
    : value.constructor !== fieldClass;
}
