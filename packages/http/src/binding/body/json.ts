import { BadRequestError } from '../../errors/status-errors';
import { describeJsonFault } from './json-fault';

/** `__proto__`, or the escape of one of its letters. */
const MAY_SPELL_PROTO = /__proto__|\\u00(?:5[fF]|6[fF]|7[024])/;

/** Parses JSON. It throws a 400 for bad syntax, for nesting past `maxDepth`, and for a `__proto__` key. */
export function parseJson(text: string, maxDepth: number): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new BadRequestError(`The body is not valid JSON ${describeJsonFault(text)}.`);
  }
  if (isContainer(value) && (mayNestPast(text, maxDepth) || MAY_SPELL_PROTO.test(text))) inspect(value, maxDepth);
  return value;
}

/** Text cannot nest deeper than it has opening brackets. */
function mayNestPast(text: string, maxDepth: number): boolean {
  if (text.length <= 2 * maxDepth) return false;
  let left = maxDepth;
  for (let at = text.indexOf('{'); at >= 0 && left >= 0; at = text.indexOf('{', at + 1)) left--;
  for (let at = text.indexOf('['); at >= 0 && left >= 0; at = text.indexOf('[', at + 1)) left--;
  return left < 0;
}

/** Goes level by level, so that no limit is too high for the stack. */
function inspect(root: object, maxDepth: number): void {
  for (let level = [root], depth = 1; level.length > 0; depth++) {
    if (depth > maxDepth) throw new BadRequestError(`The body is nested more than ${maxDepth} levels deep.`);
    const below: object[] = [];
    for (const container of level) {
      if (Object.hasOwn(container, '__proto__')) {
        throw new BadRequestError('The body has a __proto__ key, which is not allowed.');
      }
      for (const member of Array.isArray(container) ? container : Object.values(container)) {
        if (isContainer(member)) below.push(member);
      }
    }
    level = below;
  }
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
