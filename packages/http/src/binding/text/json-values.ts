// A multipart body may have JSON parts among its text fields. Their values are already parsed, and must not be
// converted as text is.
const jsonValues = new WeakSet<object>();

export function markAsJson(value: unknown): void {
  if (typeof value === 'object' && value !== null) jsonValues.add(value);
}

/** Whether it is the object or the list that a JSON part gave. */
export function isJsonValue(value: unknown): boolean {
  return typeof value === 'object' && value !== null && jsonValues.has(value);
}
