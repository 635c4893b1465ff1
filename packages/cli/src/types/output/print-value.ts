import { Binding } from '../source/bindings';

const WIDTH = 120;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

type NameOf = (binding: Binding) => string;

/** A value as code. What fits on the rest of its line stays on it, and `used` is how much of that line is taken. */
export function printValue(value: unknown, nameOf: NameOf, indent = '', used = 0): string {
  const flat = printFlat(value, nameOf, WIDTH - used - 1);
  if (flat !== undefined) return flat;
  const inner = `${indent}  `;
  const lines = partsOf(value as object).map(
    ([label, part]) => `${inner}${label}${printValue(part, nameOf, inner, inner.length + label.length)},\n`,
  );
  return Array.isArray(value) ? `[\n${lines.join('')}${indent}]` : `{\n${lines.join('')}${indent}}`;
}

/** Undefined for a list or an object that needs more room. */
function printFlat(value: unknown, nameOf: NameOf, room: number): string | undefined {
  if (value instanceof Binding) return nameOf(value);
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  let text = '';
  for (const [label, part] of partsOf(value)) {
    text += (text && ', ') + label;
    const printed = text.length < room ? printFlat(part, nameOf, room - text.length - 4) : undefined;
    if (printed === undefined || (text += printed).length + 4 > room) return undefined;
  }
  return Array.isArray(value) ? `[${text}]` : text ? `{ ${text} }` : '{}';
}

function partsOf(value: object): [label: string, part: unknown][] {
  if (Array.isArray(value)) return value.map((part) => ['', part]);
  return Object.entries(value).map(([key, part]) => [`${printKey(key)}: `, part]);
}

function printKey(key: string): string {
  // Written plainly, this key would set the object's prototype.
  if (key === '__proto__') return `[${quote(key)}]`;
  return IDENTIFIER.test(key) ? key : quote(key);
}

export function quote(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replace(/\\.|['\u2028\u2029]/g, (found) => ESCAPES[found] ?? found)}'`;
}

const ESCAPES: Readonly<Record<string, string>> = { '\\"': '"', "'": "\\'", '\u2028': '\\u2028', '\u2029': '\\u2029' };
