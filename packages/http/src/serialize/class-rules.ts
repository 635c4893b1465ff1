import type { Class } from '@tramline/core';
import { exposureOf, type Exposure } from '../compile/input/exposure';
import { isInGroups, type Groups } from '../compile/input/groups';
import {
  CLASS_TO_PLAIN,
  hasOutputRules,
  transformedProperties,
  transformerStorage,
} from '../libraries/library-internals';
import { isAppClass } from './declared-classes';

/** What class-transformer's decorators say about one property on its way out. */
export interface PropertyRule {
  readonly isHidden: boolean;
  /** The key that the client sees. */
  readonly name: string;
  readonly transform: ((value: unknown, parent: object) => unknown) | undefined;
  readonly declared: DeclaredType | undefined;
}

/** What `@Type` says about the values of a property. */
export interface DeclaredType {
  /** The class whose rules hold for a value, even a plain one. */
  classOf(value: object, parent: object): unknown;
  /** The class, if it is the same for every value and no discriminator is written. */
  fixedClass(): Class | undefined;
  /** The discriminator that names the class of an instance, as a property to add. */
  tagOf(value: object): object | undefined;
}

const HIDDEN: PropertyRule = { isHidden: true, name: '', transform: undefined, declared: undefined };

/** No property has this key, so it gets the treatment of any property without a decorator. */
const UNDECORATED = '\0';

const withoutGroups = new WeakMap<object, ClassRules | null>();
const byGroups = new WeakMap<readonly string[], typeof withoutGroups>();

let typedClassCount = 0;
let hasDiscriminator = false;

/** Whether any class has a decorator that changes what is sent. */
export function hasClassRules(): boolean {
  const typed = transformerStorage()._typeMetadatas;
  if (typed.size !== typedClassCount) {
    typedClassCount = typed.size;
    hasDiscriminator = [...typed.values()].some((each) =>
      [...each.values()].some((type) => type.options?.discriminator),
    );
  }
  return hasDiscriminator || hasOutputRules();
}

/** The output rules of a class, read when its first instance is sent. */
export class ClassRules {
  /** The properties marked `@Expose`, which may be getters or methods. */
  readonly exposed: readonly string[];
  readonly type: Class;
  readonly #groups: Groups;
  readonly #excluded: readonly string[];
  readonly #hidesByDefault: boolean;
  readonly #rules = new Map<string, PropertyRule>();

  /** Null for a class that has none. Only a declared result selects groups, and always by the same array. */
  static of(type: Class, groups?: Groups): ClassRules | null {
    if (groups && !byGroups.has(groups)) byGroups.set(groups, new WeakMap());
    const known = groups ? byGroups.get(groups)! : withoutGroups;
    let rules = known.get(type);
    if (rules === undefined) {
      rules = new ClassRules(type, groups);
      if (rules.#rules.size === 0 && !rules.#hidesByDefault) rules = null;
      known.set(type, rules);
    }
    return rules;
  }

  static ofInstance(instance: object): ClassRules | null {
    const type: unknown = Object.getPrototypeOf(instance)?.constructor;
    return type !== Object && typeof type === 'function' && type.prototype ? ClassRules.of(type as Class) : null;
  }

  private constructor(type: Class, groups: Groups) {
    const exposureFor = (key: string): Exposure => exposureOf(type, key, CLASS_TO_PLAIN, groups);
    const keys = transformedProperties(type);
    this.type = type;
    this.#groups = groups;
    // In the library's order, which is that of the keys in the JSON.
    this.exposed = [...new Set(transformerStorage().getExposedProperties(type, CLASS_TO_PLAIN))];
    this.#excluded = keys.filter((key) => exposureFor(key).excludedBy);
    this.#hidesByDefault = !exposureFor(UNDECORATED).isIncluded;
    for (const key of keys) this.#rules.set(key, this.#read(key, exposureFor(key)));
  }

  /** Whether the property is excluded by name, and not just by its class's default. */
  excludes(key: string): boolean {
    return this.#excluded.includes(key);
  }

  /** Whether a key of a plain object must not be sent. It may be the name that another property is exposed under. */
  hides(key: string): boolean {
    if (this.#rules.has(key)) return this.#rules.get(key)!.isHidden;
    return this.#hidesByDefault && this.renamedTo(key) === undefined;
  }

  /** Whether an instance sends the property under another name, or transformed. */
  changes(key: string): boolean {
    const rule = this.#rules.get(key);
    return rule !== undefined && (rule.name !== key || rule.transform !== undefined);
  }

  /** The property that is exposed under this name instead of its own. */
  renamedTo(name: string): string | undefined {
    return this.exposed.find(
      (key) => key !== name && this.#rules.get(key)?.name === name && !this.#rules.get(key)?.isHidden,
    );
  }

  /** Undefined for a property that goes out as it is. */
  ruleFor(key: string): PropertyRule | undefined {
    return this.#rules.get(key) ?? (this.#hidesByDefault ? HIDDEN : undefined);
  }

  #read(key: string, { isIncluded, exposed }: Exposure): PropertyRule {
    return {
      isHidden: !isIncluded,
      name: exposed?.name || key,
      transform: this.#transformOf(key),
      declared: this.#typeOf(key),
    };
  }

  #transformOf(key: string): PropertyRule['transform'] {
    const steps = transformerStorage()
      .findTransformMetadatas(this.type, key, CLASS_TO_PLAIN)
      .filter(({ options }) => isInGroups(options?.groups, this.#groups));
    if (steps.length === 0) return undefined;
    return (initial, obj) =>
      steps.reduce(
        (value, { transformFn }) =>
          transformFn({
            value,
            key,
            obj,
            type: CLASS_TO_PLAIN,
            options: this.#groups ? { groups: [...this.#groups] } : {},
          }),
        initial,
      );
  }

  #typeOf(property: string): DeclaredType | undefined {
    const declared = transformerStorage().findTypeMetadata(this.type, property);
    if (!declared) return undefined;
    const { typeFunction, reflectedType, options } = declared;
    const discriminator = options?.discriminator;
    return {
      classOf: (value, object) =>
        discriminator?.subTypes.find(({ name }) => name === Reflect.get(value, discriminator.property))?.value ??
        (typeFunction ? typeFunction({ newObject: {}, object, property }) : reflectedType),
      fixedClass: () => {
        const type: unknown = discriminator || typeFunction?.length ? undefined : (typeFunction?.() ?? reflectedType);
        return isAppClass(type) ? type : undefined;
      },
      tagOf: (value) => {
        const subType = discriminator?.subTypes.find((each) => each.value === value.constructor);
        if (!discriminator || !subType) return undefined;
        const rule = ClassRules.of(subType.value)?.ruleFor(discriminator.property);
        return rule?.isHidden ? undefined : { [rule?.name ?? discriminator.property]: subType.name };
      },
    };
  }
}
