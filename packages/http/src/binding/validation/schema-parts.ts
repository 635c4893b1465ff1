/** A lazy schema may make a new schema each time that it is read, so the search needs a limit. */
const MAX_PARTS = 5000;

const visited = new WeakSet<object>();

/** Calls `visit` on a schema and on each schema inside it, once in the life of the process. */
export function visitOnce<Part extends object>(
  root: Part,
  isPart: (value: unknown) => value is Part,
  visit: (part: Part) => unknown[],
): void {
  const parts = new Set([root]);
  for (const part of parts) {
    if (visited.has(part) || parts.size > MAX_PARTS) continue;
    visited.add(part);
    for (const member of visit(part).flat()) if (isPart(member)) parts.add(member);
  }
}
