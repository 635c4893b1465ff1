const SCALAR = /true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;
const END = 'the end';

/** How the errors of parsing name the text. */
export interface JsonWording {
  /** The words that a sentence about the text starts with. */
  readonly subject: string;
  readonly end: string;
}

export const BODY_WORDING: JsonWording = { subject: 'The body', end: 'the end of the body' };

/** Says what is wrong with text that `JSON.parse` has refused, and where. V8's own message often has no position. */
export function describeJsonFault(text: string, { subject, end }: JsonWording): string {
  const scanner = new Scanner(text);
  const fault = scanner.findFault();
  const expected = fault === END ? end : fault;
  const code = text.codePointAt(scanner.at);
  const found = code === undefined ? end : nameOf(code);
  return `${subject} is not valid JSON at ${placeOf(text, scanner.at)}: expected ${expected}, but found ${found}.`;
}

/** Unlike `JSON.parse`, it builds no value. */
export function scanJson(text: string): { isValid: boolean; depth: number } {
  const scanner = new Scanner(text);
  const isValid = scanner.findFault() === END && scanner.at === text.length;
  return { isValid, depth: scanner.deepest };
}

function placeOf(text: string, end: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < end; at++) {
    if (text[at] !== '\n' && text[at] !== '\r') continue;
    if (text[at] === '\r' || text[at - 1] !== '\r') line++;
    lineStart = at + 1;
  }
  return `line ${line}, column ${end - lineStart + 1}`;
}

function nameOf(code: number): string {
  const character = String.fromCodePoint(code);
  return /[\p{C}\p{Z}]/u.test(character) ? `U+${code.toString(16).toUpperCase().padStart(4, '0')}` : `'${character}'`;
}

function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;
}

/** Follows JSON's grammar, without recursion. Its methods stop at a fault, and give what was expected there. */
class Scanner {
  at = 0;
  deepest = 0;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  findFault(): string {
    // It holds 1 for each open level that is an object. A plain array would be slow to grow to a million levels.
    const isObjectAt = new Uint8Array(this.#text.length + 1);
    let depth = 0;
    const closer = (): string => (isObjectAt[depth] === 1 ? '}' : ']');
    for (;;) {
      const keyFault = isObjectAt[depth] === 1 && this.#key();
      if (keyFault) return keyFault;

      const isObject = this.#take('{');
      if (isObject || this.#take('[')) {
        isObjectAt[++depth] = isObject ? 1 : 0;
        if (depth > this.deepest) this.deepest = depth;
        if (!this.#take(closer())) continue;
        depth--;
      } else {
        const valueFault = this.#take('"') ? this.#restOfString() : !this.#match(SCALAR) && 'a value';
        if (valueFault) return valueFault;
      }

      while (depth > 0 && this.#take(closer())) depth--;
      this.#skipSpace();
      if (depth === 0) return END;
      if (!this.#take(',')) return `',' or '${closer()}'`;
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
    this.#skipSpace();
    if (this.#text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  #skipSpace(): void {
    while (isSpace(this.#text.charCodeAt(this.at))) this.at++;
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.#text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }
}
