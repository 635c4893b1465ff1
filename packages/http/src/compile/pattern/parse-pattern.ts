/** A piece of a pattern, as written. */
export type PatternToken =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'param'; readonly name: string; readonly constraint: string | undefined }
  | { readonly kind: 'wildcard'; readonly name: string }
  | { readonly kind: 'optional'; readonly tokens: readonly PatternToken[] };

/** Says why a pattern cannot be used. */
export class PatternError extends Error {
  constructor(
    reason: string,
    readonly fix: string,
  ) {
    super(reason);
  }
}

/** The name of a wildcard that has none. */
export const UNNAMED = '*';

const NAME = /[$_\p{ID_Start}][$\p{ID_Continue}]*|"((?:[^"\\]|\\.)+)"/uy;
/** The same for ASCII text. Compiling the Unicode classes above takes several milliseconds. */
const ASCII_NAME = /[$_a-zA-Z][$\w]*|"((?:[^"\\]|\\.)+)"/y;
const MAX_NESTING = 8;

/** Reads the syntax of both Express 4 (`:id?`, `:id(\d+)`, `*`) and Express 5 (`{/:id}`, `*rest`). */
export function parsePattern(pattern: string): PatternToken[] {
  const nameForm = /^[ -~]*$/.test(pattern) ? ASCII_NAME : NAME;
  let at = 0;

  function readName(): string | undefined {
    nameForm.lastIndex = at;
    const match = nameForm.exec(pattern);
    if (!match) return undefined;
    at = nameForm.lastIndex;
    const name = match[1]?.replace(/\\(.)/g, '$1') ?? match[0];
    if (name === '__proto__') throw new PatternError('a parameter cannot be called __proto__', 'Rename it.');
    return name;
  }

  function readConstraint(): string | undefined {
    if (pattern[at] !== '(') return undefined;
    const start = at + 1;
    for (let depth = 0, inClass = false; at < pattern.length; at++) {
      const char = pattern[at];
      if (char === '\\') at++;
      else if (inClass || char === '[') inClass = char !== ']';
      else if (char === '(') depth++;
      else if (char === ')' && --depth === 0) return checkedConstraint(pattern.slice(start, at++));
    }
    throw new PatternError('a "(" is never closed', 'Close the expression, as in /:id(\\d+).');
  }

  function readParam(tokens: PatternToken[]): void {
    const name = readName();
    if (name === undefined)
      throw new PatternError('a ":" has no name after it', 'Name the parameter, or write \\: for a colon.');
    const param: PatternToken = { kind: 'param', name, constraint: readConstraint() };
    if (pattern[at] === '*' || pattern[at] === '+') {
      throw new PatternError(
        `:${name}${pattern[at]} would repeat a parameter`,
        `Write *${name} for the rest of the path.`,
      );
    }
    if (pattern[at] !== '?') return void tokens.push(param);
    at++;
    const endsSegment = at === pattern.length || '/{}'.includes(pattern[at]!);
    const separator = takeSeparator(tokens, endsSegment);
    tokens.push({ kind: 'optional', tokens: separator ? [{ kind: 'text', text: separator }, param] : [param] });
  }

  function readTokens(depth: number): PatternToken[] {
    if (depth > MAX_NESTING) throw new PatternError('its braces nest too deeply', 'Use a list of patterns.');
    const tokens: PatternToken[] = [];
    while (at < pattern.length) {
      const char = pattern[at++]!;
      if (char === '}' && depth > 0) return tokens;
      if (char === '{') tokens.push({ kind: 'optional', tokens: readTokens(depth + 1) });
      else if (char === ':') readParam(tokens);
      else if (char === '*') tokens.push({ kind: 'wildcard', name: readName() ?? UNNAMED });
      else if (char === '\\' && at < pattern.length) appendText(tokens, pattern[at++]!);
      else if (char in RESERVED) throw new PatternError(`it has a stray "${char}"`, RESERVED[char]!);
      else appendText(tokens, char);
    }
    if (depth > 0) throw new PatternError('a "{" is never closed', 'Close the optional part, as in /posts{/:year}.');
    return tokens;
  }

  return readTokens(0);
}

const EXPRESSION_FIX =
  'Put an expression after a name, as in /:id(\\d+), or use a RegExp. For the character itself, put \\ before it.';

const RESERVED: Record<string, string> = {
  '?': 'A query is no part of a path: use @Query. For an optional part, write {…} or :name?.',
  '#': 'A fragment never reaches the server. Remove it.',
  '}': 'Open the optional part with "{", or write \\}.',
  '\\': 'Remove it.',
  ...Object.fromEntries([...'()[]+!'].map((char) => [char, EXPRESSION_FIX])),
};

export function appendText(tokens: PatternToken[], text: string): void {
  const last = tokens.at(-1);
  if (last?.kind === 'text') tokens[tokens.length - 1] = { kind: 'text', text: last.text + text };
  else tokens.push({ kind: 'text', text });
}

/** In Express 4's spelling, the slash or dot before an optional parameter is optional with it. */
function takeSeparator(tokens: PatternToken[], endsSegment: boolean): string | undefined {
  const last = tokens.at(-1);
  if (last?.kind !== 'text') return undefined;
  const separator = last.text.at(-1);
  if (separator !== '.' && !(separator === '/' && endsSegment)) return undefined;
  tokens.pop();
  if (last.text.length > 1) tokens.push({ kind: 'text', text: last.text.slice(0, -1) });
  return separator;
}

function checkedConstraint(source: string): string {
  if (source === '') throw new PatternError('an expression is empty', 'Remove the "()".');
  if (source === '*' || source === '.*') {
    throw new PatternError(`(${source}) would match one segment only`, 'Write *name for the rest of the path.');
  }
  try {
    new RegExp(source, flagsFor(source));
  } catch (error) {
    throw new PatternError(
      (error as Error).message,
      'Mend the expression. In a string, each backslash is written twice.',
    );
  }
  return source.replace(/^\^/, '').replace(/(?<!\\)\$$/, '');
}

/** Unicode mode refuses harmless escapes such as `\-`, so it is on only where it is needed. */
export function flagsFor(source: string): string {
  return /\\[pP]\{|\\u\{/.test(source) ? 'u' : '';
}
