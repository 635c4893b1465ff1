import { BadRequestError } from '../../errors/status-errors';
import { parseJson } from './json';
import { BODY_WORDING, describeJsonFault, scanJson } from './json-fault';

/** With fewer objects and lists than this, `JSON.parse` is quick whatever the text holds. */
const MANY_CONTAINERS = 10_000;

/** Ordinary data has more characters than this for each object or list. */
const DENSE_CHARACTERS = 8;

/**
 * `parseJson`, but text that is little more than brackets is checked first. `JSON.parse` would build every object and
 * list of it before a fault or its depth was found.
 */
export function checkAndParseJson(text: string, maxDepth: number, wording = BODY_WORDING): unknown {
  if (text.length < MANY_CONTAINERS || !isDense(text)) return parseJson(text, maxDepth, wording);
  const { isValid, depth } = scanJson(text);
  if (!isValid) throw new BadRequestError(describeJsonFault(text, wording));
  if (depth > maxDepth) throw new BadRequestError(`${wording.subject} is nested more than ${maxDepth} levels deep.`);
  return parseJson(text, Infinity, wording);
}

function isDense(text: string): boolean {
  let left = Math.max(MANY_CONTAINERS, text.length / DENSE_CHARACTERS);
  for (const opener of '[{') {
    for (let at = text.indexOf(opener); at >= 0 && left > 0; at = text.indexOf(opener, at + 1)) left--;
  }
  return left <= 0;
}
