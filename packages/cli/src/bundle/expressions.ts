import type { Token } from '../imports/tokens';

const DEPTHS: Readonly<Record<string, number>> = { '(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1 };

/** The values of the properties and variables with such a name. */
export function valuesOf(name: RegExp, tokens: readonly Token[]): Token[][] {
  return tokens.flatMap(({ text }, index) =>
    name.test(text) && /^[:=]$/.test(tokens[index + 1]?.text ?? '') ? [expressionAt(tokens, index + 2)] : [],
  );
}

/** The items of the list, or the arguments, whose opening bracket is at `open`. */
export function itemsOf(tokens: readonly Token[], open: number): Token[][] {
  const items: Token[][] = [];
  let before = open;
  do {
    items.push(expressionAt(tokens, before + 1));
    before += items.at(-1)!.length + 1;
  } while (tokens[before]?.text === ',');
  return items;
}

/** The tokens up to the next comma, semicolon or closing bracket that is outside any brackets. */
export function expressionAt(tokens: readonly Token[], start: number): Token[] {
  let [end, depth] = [start, 0];
  for (; end < tokens.length; end++) {
    const { kind, text } = tokens[end]!;
    if (kind === 'punctuation') depth += DEPTHS[text] ?? 0;
    if (depth < 0 || (depth === 0 && (text === ',' || text === ';'))) break;
  }
  return tokens.slice(start, end);
}

/** The end of a template counts too, as in `${__dirname}/views`. */
export function stringsIn(tokens: readonly Token[]): string[] {
  return tokens
    .filter(({ kind, text }) => kind === 'string' || /^\}.*`$/.test(text))
    .map(({ text }) => text.slice(1, -1));
}
