// How a derived DTO gets the defaults and accessors of a class that it does not extend.

export type Source<Dto> = abstract new (...args: never[]) => Dto;
type Fields = Record<string, unknown>;

/** The source's accessor, made to work on a derived instance even if it uses #private fields. */
export function derivedAccessor(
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

export function construct(type: Source<object>): Fields {
  return new (type as new () => Fields)();
}

export function sampleOf(type: Source<object>): Fields {
  try {
    return construct(type);
  } catch {
    // The boot reports a constructor that throws, with its place.
    return {};
  }
}
