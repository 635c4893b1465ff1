import { BadRequestError } from '../../errors/status-errors';
import { describeJsonFault, type JsonWording } from './json-fault';

/** `__proto__`, or the escape of one of its letters. */
const MAY_SPELL_PROTO = /__proto__|\\u00(?:5[fF]|6[fF]|7[024])/;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** Parses JSON. It throws a 400 for bad syntax, for nesting past `maxDepth`, and for a `__proto__` key. */
export function parseJson(text: string, maxDepth: number, wording: JsonWording): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new BadRequestError(describeJsonFault(text, wording));
  }
  if (!isContainer(value)) return value;
  if (MAY_SPELL_PROTO.test(text)) refuseProtoKeys(value, wording);
  if (mayNestPast(text, maxDepth) && nestsPast(text, maxDepth)) {
    throw new BadRequestError(`${wording.subject} is nested more than ${maxDepth} levels deep.`);
  }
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

/** Measures the depth in the text, which must be valid JSON. That is much faster than visiting many small objects. */
function nestsPast(text: string, maxDepth: number): boolean {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) at = endOfString(text, at);
    else if (code === CLOSE_BRACKET || code === CLOSE_BRACE) depth--;
    else if ((code === OPEN_BRACKET || code === OPEN_BRACE) && ++depth > maxDepth) return true;
  }
  return false;
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  for (let code; (code = text.charCodeAt(at)) !== QUOTE;) at += code === BACKSLASH ? 2 : 1;
  return at;
}

/** It visits one level at a time, without recursion, so that deep nesting cannot overflow the stack. */
function refuseProtoKeys(root: object, { subject }: JsonWording): void {
  for (let level = [root]; level.length > 0;) {
    const below: object[] = [];
    for (const container of level) {
      if (Object.hasOwn(container, '__proto__')) {
        throw new BadRequestError(`${subject} has a __proto__ key, which is not allowed.`);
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
