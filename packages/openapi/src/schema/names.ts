/** Hands out names, each of them once. */
export class Names {
  readonly #taken = new Set<string>();

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** The name itself if it is free, and otherwise with the lowest number that makes it so. */
  claim(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#taken.has(name); count++) name = `${wanted}${count}`;
    this.#taken.add(name);
    return name;
  }
}

/** The text without the characters that OpenAPI does not allow in the name of a component. */
export function componentName(text: string, fallback: string): string {
  return text.normalize('NFKD').replace(/[^\w.-]/g, '') || fallback;
}

/** Unlike `localeCompare`, the same on every machine. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

export function capitalized(word: string): string {
  return word.replace(/^./u, (initial) => initial.toUpperCase());
}
