import { Buffer } from 'node:buffer';
import type { JsonBuffer } from './json-buffer';

/** A member's name with the comma before it and the colon after, ready to be written four bytes at a time. */
export interface JsonKey {
  readonly text: string;
  /** Undefined if the name is not ASCII. The last word may be padded. */
  readonly words: readonly number[] | undefined;
}

export function encodeKey(name: string): JsonKey {
  const text = `,${JSON.stringify(name)}:`;
  if (Buffer.byteLength(text) !== text.length) return { text, words: undefined };
  const padded = Buffer.alloc(Math.ceil(text.length / 4) * 4);
  padded.write(text);
  return { text, words: Array.from({ length: padded.length / 4 }, (_, index) => padded.readInt32LE(index * 4)) };
}

export function writeKey(out: JsonBuffer, { text, words }: JsonKey): void {
  if (!words) return out.json(text);
  const at = out.reserve(words.length * 4);
  const { view } = out;
  for (let index = 0; index < words.length; index++) view.setInt32(at + index * 4, words[index]!, true);
  out.length = at + text.length;
}
