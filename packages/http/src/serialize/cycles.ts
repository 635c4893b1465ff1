/** The step from a value to one that it holds. */
export type Key = string | number;

/** Most results are shallow, so the search for a cycle starts only this far down. */
export const UNWATCHED_DEPTH = 32;

export class CycleError extends TypeError {
  /** `values` are those on the way down from the result, and `keys` the steps that led to each. */
  constructor(values: readonly object[], keys: readonly Key[]) {
    const end = values.findIndex((value, index) => values.indexOf(value) < index);
    const pathTo = (index: number): string => pathOf(keys.slice(1, index + 1));
    const loop = `${pathTo(end)} is ${pathTo(values.indexOf(values[end]!))}`;
    super(
      `The result cannot be sent as JSON: it contains itself, as ${loop}. Leave the back reference out, by hand or with @Exclude.`,
    );
  }
}

/** Such as `result.lines[1].sku`. */
export function pathOf(keys: readonly Key[]): string {
  return `result${keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('')}`;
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
