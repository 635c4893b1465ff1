import { randomBytes } from 'node:crypto';

const WORD = /[\p{Letter}\p{Number}][\p{Letter}\p{Number}\p{Mark}]*/gu;
const MAX_LETTERS = 60;

/**
 * The title's words, in whatever script, and a random ending. The ending tells equal titles apart without a look-up,
 * gives a title of only symbols a slug, and keeps one called "Feed" from hiding behind /articles/feed.
 */
export function slugOf(title: string): string {
  const words = title.normalize('NFKC').toLowerCase().match(WORD) ?? [];
  const start = [...words.join('-')].slice(0, MAX_LETTERS).join('').replace(/-$/, '');
  const ending = randomBytes(6).toString('hex');
  return start ? `${start}-${ending}` : ending;
}
