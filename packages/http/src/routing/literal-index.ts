/** Adds one character to a hash. Small integers are what a Map looks up fastest. */
export function hashStep(hash: number, code: number): number {
  return (hash * 31 + code) & 0xffffff;
}

interface Slot<Value> {
  readonly text: string;
  readonly value: Value;
  /** Another text with the same hash. */
  readonly next: Slot<Value> | undefined;
}

/**
 * A map from literal segments that is asked with a part of a path. A Map of strings would need that part cut out and
 * hashed by the runtime, while the search has the hash for free from finding the segment's end.
 */
export class LiteralIndex<Value> {
  readonly #slots = new Map<number, Slot<Value>>();

  /** `hash` is that of the path's characters from `start` up to `end`. */
  find(path: string, start: number, end: number, hash: number): Value | undefined {
    for (let slot = this.#slots.get(hash); slot; slot = slot.next) {
      if (slot.text.length === end - start && standsAt(slot.text, path, start)) return slot.value;
    }
    return undefined;
  }

  /** The value for a text, which is made if there is none. */
  open(text: string, create: () => Value): Value {
    let hash = 0;
    for (let at = 0; at < text.length; at++) hash = hashStep(hash, text.charCodeAt(at));
    const known = this.find(text, 0, text.length, hash);
    if (known) return known;
    const value = create();
    this.#slots.set(hash, { text, value, next: this.#slots.get(hash) });
    return value;
  }
}

function standsAt(text: string, path: string, start: number): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) !== path.charCodeAt(start + at)) return false;
  return true;
}
