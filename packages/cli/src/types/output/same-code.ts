import { tokenize } from '../../imports/tokens';

/** Whether two texts differ only in what a formatter changes: space, quotes, commas, semicolons and the order of imports. */
export function isSameCode(a: string, b: string): boolean {
  return a === b || essenceOf(a) === essenceOf(b);
}

function essenceOf(code: string): string {
  const words = tokenize(code)
    .filter(({ kind, text }) => kind !== 'punctuation' || !/[,;|]/.test(text))
    .map(({ kind, text }) =>
      kind === 'string' ? text.slice(1, -1).replace(/\\(.)/g, (all, char) => (/["']/.test(char) ? char : all)) : text,
    );
  const body = words.indexOf('export');
  return JSON.stringify([
    words
      .slice(0, body)
      .join(' ')
      .split(/ ?\bimport /)
      .sort(),
    words.slice(body),
  ]);
}
