export interface Token {
  /** `other` is a regular expression, or a part of a template that has substitutions. */
  readonly kind: 'word' | 'string' | 'punctuation' | 'other';
  readonly text: string;
  readonly start: number;
}

const SPACE_OR_COMMENT = /\s+|\/\/.*|\/\*[^]*?\*\/|^#!.*/y;
const WORD = /#?[\p{ID_Continue}$\\]+/uy;
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/y;
const TEMPLATE_PART = /[`}][^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)/y;
const REGULAR_EXPRESSION = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/\w*/y;
const PUNCTUATION = /\.\.\.|\+\+|--|[^]/y;

const BEFORE_VALUE = new Set(
  'await case default delete do else in instanceof new of return throw typeof void yield'.split(' '),
);
const BEFORE_CONDITION = new Set(['if', 'while', 'for', 'with']);

/** Splits valid JavaScript, without its comments, finely enough to tell code from text that only looks like code. */
export function tokenize(code: string): Token[] {
  const tokens: Token[] = [];
  const open: ('condition' | 'substitution' | 'plain')[] = [];
  // A slash starts a regular expression where a value may start, and is a division anywhere else.
  let expectsValue = true;
  let start = 0;

  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = start;
    return pattern.exec(code)?.[0];
  };
  const take = (kind: Token['kind'], text: string, isBeforeValue: boolean): void => {
    tokens.push({ kind, text, start });
    start += text.length;
    expectsValue = isBeforeValue;
  };
  const followsDot = (back: number): boolean => tokens[tokens.length - back]?.text === '.';

  while (start < code.length) {
    const char = code[start];
    const isTemplate = char === '`' || (char === '}' && open.at(-1) === 'substitution');
    let text: string | undefined;
    if ((text = match(SPACE_OR_COMMENT))) start += text.length;
    else if ((text = match(WORD))) take('word', text, BEFORE_VALUE.has(text) && !followsDot(1));
    else if ((text = match(STRING))) take('string', text, false);
    else if (expectsValue && (text = match(REGULAR_EXPRESSION))) take('other', text, false);
    else if (isTemplate && (text = match(TEMPLATE_PART))) {
      const opens = text.endsWith('{');
      if (char === '}') open.pop();
      if (opens) open.push('substitution');
      take(char === '`' && !opens ? 'string' : 'other', text, opens);
    } else {
      text = match(PUNCTUATION)!;
      const isCondition = text === '(' && BEFORE_CONDITION.has(tokens.at(-1)?.text ?? '') && !followsDot(2);
      if (text === '(' || text === '{') open.push(isCondition ? 'condition' : 'plain');
      const closed = text === ')' || text === '}' ? open.pop() : undefined;
      take('punctuation', text, closed === 'condition' || ![')', ']', '++', '--'].includes(text));
    }
  }
  return tokens;
}
