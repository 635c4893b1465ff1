/** The step from a value to one that it holds. */
export type Key = string | number;

export class CycleError extends TypeError {
  /** `values` are those on the way down from the result, and `keys` the steps that led to each. */
  constructor(values: readonly object[], keys: readonly Key[]) {
    const end = values.findIndex((value, index) => values.indexOf(value) < index);
    const pathTo = (index: number): string =>
      `result${keys
        .slice(1, index + 1)
        .map(stepOf)
        .join('')}`;
    const loop = `${pathTo(end)} is ${pathTo(values.indexOf(values[end]!))}`;
    super(
      `The result cannot be sent as JSON: it contains itself, as ${loop}. Leave the back reference out, by hand or with @Exclude.`,
    );
  }
}

function stepOf(key: Key): string {
  return typeof key === 'number' ? `[${key}]` : `.${key}`;
}

/** Whether any object that can be reached from the root passes the test. Each is looked at once. */
export function holdsAny(root: object, test: (value: object) => boolean): boolean {
  // A Set's loop also visits what is added.
  const seen = new Set<object>([root]);
  for (const value of seen) {
    if (test(value)) return true;
    const members =
      value instanceof Map || value instanceof Set
        ? value.values()
        : ArrayBuffer.isView(value)
          ? []
          : Object.values(value);
    for (const member of members) if (typeof member === 'object' && member !== null) seen.add(member);
  }
  return false;
}
