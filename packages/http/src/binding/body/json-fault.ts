const SPACE = /[ \t\r\n]*/y;
const SCALAR = /true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Says what is wrong with text that `JSON.parse` has refused, and where. V8's own message often has no position. */
export function describeJsonFault(text: string): string {
  const scanner = new Scanner(text);
  const expected = scanner.findFault();
  const before = text.slice(0, scanner.at);
  const lines = before.split(/\r\n?|\n/);
  const place = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
  return `at ${place}: expected ${expected}, but found ${nameOf(text.codePointAt(scanner.at))}`;
}

function nameOf(code: number | undefined): string {
  if (code === undefined) return 'the end of the body';
  const character = String.fromCodePoint(code);
  return /[\p{C}\p{Z}]/u.test(character) ? `U+${code.toString(16).toUpperCase().padStart(4, '0')}` : `'${character}'`;
}

/** Follows JSON's grammar, without recursion. Its methods stop at a fault, and give what was expected there. */
class Scanner {
  at = 0;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  findFault(): string {
    const closers: string[] = [];
    for (;;) {
      const keyFault = closers.at(-1) === '}' && this.#key();
      if (keyFault) return keyFault;

      const closer = this.#take('{') ? '}' : this.#take('[') ? ']' : undefined;
      if (closer === undefined) {
        const valueFault = this.#take('"') ? this.#restOfString() : !this.#match(SCALAR) && 'a value';
        if (valueFault) return valueFault;
      } else if (!this.#take(closer)) {
        closers.push(closer);
        continue;
      }

      while (closers.length > 0 && this.#take(closers.at(-1)!)) closers.pop();
      this.#match(SPACE);
      if (closers.length === 0) return 'the end of the body';
      if (!this.#take(',')) return `',' or '${closers.at(-1)}'`;
    }
  }

  #key(): string | undefined {
    if (!this.#take('"')) return 'a key in double quotes';
    return this.#restOfString() ?? (this.#take(':') ? undefined : "':'");
  }

  #restOfString(): string | undefined {
    for (;;) {
      const character = this.#text[this.at];
      if (character === undefined || character < ' ') return 'a closing quote';
      if (character !== '\\') this.at++;
      else if (!this.#match(ESCAPE)) return 'an escape such as \\\\ or \\n';
      if (character === '"') return undefined;
    }
  }

  #take(character: string): boolean {
    this.#match(SPACE);
    if (this.#text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.#text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }
}
