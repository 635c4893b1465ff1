// JSON Schema reads a pattern as a RegExp with the u flag and no other. Most RegExps are written without that flag, and
// so have a looser syntax, and see an emoji as two characters.
import { countsAlike, type Term } from './surrogate-pairs';

const ESCAPE = String.raw`\\(?:u[\dA-Fa-f]{4}|x[\dA-Fa-f]{2}|c[A-Za-z]|k<[^>]*>|\d+|[^])`;
const CLASS = String.raw`\[(?:\\[^]|[^\]\\])*\]`;
const OPENING = String.raw`\((?:\?(?:<?[=!]|<[^>]*>|[^:]*:))?`;
const QUANTIFIER = String.raw`(?:[*+?]|\{\d+(?:,\d*)?\})\??`;
const TERM = new RegExp(`(${ESCAPE}|${CLASS}|${OPENING}|[^])(${QUANTIFIER})?`, 'gu');
const CLASS_ITEM = new RegExp(`(${ESCAPE}|[^])(?:-(${ESCAPE}|[^]))?`, 'gu');
/** An escape of anything else stands for the character itself, and the u flag forbids it. */
const MEANINGFUL_ESCAPE = /^\\(?:[\^$\\.*+?()[\]{}|/\dbcdDfnrsStvwW]|[ukx].)/;
const SHORTHAND = /^\\[dsw]$/i;

/** The pattern that takes the same strings as the RegExp. Undefined if there is none. */
export function patternOf({ source, flags }: Pick<RegExp, 'source' | 'flags'>): string | undefined {
  if (/[imvy]/.test(flags)) return undefined;
  // Before anything but a letter, \c has old meanings that the u flag lacks.
  if (/\\c(?![A-Za-z])/.test(source)) return undefined;
  const isUnicode = flags.includes('u');
  const terms = [...source.matchAll(TERM)].map(([, text = '', quantifier = '']): Term => {
    if (text === '.' && flags.includes('s')) return { text: '[\\s\\S]', quantifier };
    return { text: isUnicode ? text : inUnicodeSyntax(text), quantifier };
  });
  const pattern = terms.map(({ text, quantifier }) => text + quantifier).join('');
  return isPattern(pattern) && (isUnicode || countsAlike(terms)) ? pattern : undefined;
}

/** Whether a validator can compile it. */
export function isPattern(source: string): boolean {
  try {
    return new RegExp(source, 'u').unicode;
  } catch {
    return false;
  }
}

/** The pattern that matches this text as it stands. */
export function quoted(text: unknown): string {
  return String(text).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function inUnicodeSyntax(text: string): string {
  if (text.startsWith('[')) return classInUnicodeSyntax(text);
  if (['{', '}', ']'].includes(text)) return `\\${text}`;
  return text === '\\B' ? text : unescaped(text);
}

function classInUnicodeSyntax(text: string): string {
  const opening = text.startsWith('[^') ? '[^' : '[';
  const items = [...text.slice(opening.length, -1).matchAll(CLASS_ITEM)];
  const member = (each: string): string => (each === '-' || each === '\\-' ? '\\-' : unescaped(each));
  const members = items.map(([whole, from = '', to], index) => {
    if (whole === '-' && (index === 0 || index === items.length - 1)) return whole;
    if (to === undefined) return member(from);
    // As in [\w-.], a hyphen beside a shorthand makes no range.
    return member(from) + (SHORTHAND.test(from) || SHORTHAND.test(to) ? '\\-' : '-') + member(to);
  });
  return `${opening}${members.join('')}]`;
}

function unescaped(text: string): string {
  return text.startsWith('\\') && !MEANINGFUL_ESCAPE.test(text) ? text.slice(1) : text;
}
