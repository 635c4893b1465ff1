import type { Variables } from './source';

/** This many characters of a value are in a message only if they were put there. */
const RUN_LENGTH = 6;
/** The values of other variables are often ordinary words, such as `development`. */
const OTHERS_LENGTH = 12;

/**
 * Whether a message about the variable `name` holds its value, or a part of it. A rule or a schema may have cut, split,
 * escaped or converted the value first. A rule about the whole object has no name, and may show any value.
 */
export function showsValue(message: string, name: string, variables: Variables): boolean {
  const text = message.toLowerCase();
  return Object.entries(variables).some(([other, given]) => {
    const value = String(given).trim().toLowerCase();
    if (other === name) return hasRun(text, value) || hasWord(text, value);
    if (name) return value.length >= OTHERS_LENGTH && text.includes(value);
    return value.length >= RUN_LENGTH ? text.includes(value) : wordsOf(text).includes(value);
  });
}

function hasRun(text: string, value: string): boolean {
  for (let at = 0; at + RUN_LENGTH <= text.length; at++) {
    if (value.includes(text.slice(at, at + RUN_LENGTH))) return true;
  }
  return false;
}

function hasWord(text: string, value: string): boolean {
  const parts = wordsOf(value);
  if (parts.length === 0) return text.includes(value);
  const number = Number(value);
  const spellings = [...parts, ...(Number.isNaN(number) ? [] : wordsOf(String(number)))];
  // In a value of several words, one such as `a` or `url` is in the message by chance.
  const isByChance = (word: string): boolean => parts.length > 1 && /^(an?|be|is|not|of|url)$/.test(word);
  return wordsOf(text).some((word) => spellings.includes(word) && !isByChance(word));
}

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{N}]+/gu) ?? [];
}
