// Reads `a[b][]=1` into the values that Express's qs package gives. That package would add many others to every install.
import { readFlatFields, type DecodingOptions } from './flat-fields';

interface NestingOptions extends DecodingOptions {
  /** The most pairs of brackets in a name. Any more are left as one key, unless `onTooDeep` throws. */
  readonly depth: number;
  /** A list that would be longer, or have a higher index, becomes an object with its indexes as keys. */
  readonly listLength: number;
  readonly onTooDeep?: () => never;
}

type Value = string | Value[] | Fields;
interface Fields {
  [key: string]: Value;
}

/** The objects that stand for lists, with the index for their next item. */
const nextIndexes = new WeakMap<object, number>();
/** The lists that were made because one name has both fields and a plain value. */
const mixedLists = new WeakSet<object>();

export function parseNestedFields(text: string, options: NestingOptions): object {
  const { listLength } = options;
  let result: Value = {};
  for (const [name, values] of Object.entries(readFlatFields(text, options))) {
    if (name === '') continue;
    const leaf = values.length === 1 ? values[0]! : bounded(values, listLength);
    const value = stepsOf(name, options).reduceRight<Value>((inner, step) => wrap(step, inner, listLength), leaf);
    result = merge(result, value, listLength);
  }
  return closeGaps(result) as object;
}

/** Splits `a[b][c]` into `a`, `[b]` and `[c]`. */
function stepsOf(name: string, { depth, onTooDeep }: NestingOptions): string[] {
  let open = depth > 0 ? name.indexOf('[') : -1;
  if (open < 0) return [name];
  const steps = open > 0 ? [name.slice(0, open)] : [];
  for (let count = 0; open >= 0; count++) {
    if (count === depth) onTooDeep?.();
    const close = count === depth ? -1 : closingBracket(name, open);
    if (close < 0) return [...steps, `[${name.slice(open)}]`];
    steps.push(name.slice(open, close + 1));
    open = name.indexOf('[', close);
  }
  return steps;
}

function closingBracket(name: string, open: number): number {
  for (let at = open, level = 0; at < name.length; at++) {
    if (name[at] === '[') level++;
    else if (name[at] === ']' && --level === 0) return at;
  }
  return -1;
}

function wrap(step: string, inner: Value, listLength: number): Value {
  if (step === '[]') return Array.isArray(inner) || nextIndexes.has(inner as object) ? inner : [inner];
  const key = step.startsWith('[') && step.endsWith(']') ? step.slice(1, -1) : step;
  if (key === '__proto__') return {};
  if (key === step || !isIndex(key)) return { [key]: inner };
  return Number(key) < listLength ? Object.assign([], { [key]: inner }) : asObject({ [key]: inner }, Number(key) + 1);
}

function merge(target: Value, source: Value, listLength: number): Value {
  if (typeof source === 'string') return append(target, source, listLength);
  if (typeof target === 'string') return prepend(target, source, listLength);
  if (isList(source) && isList(target)) return mergeItems(target, source, listLength);
  const merged: Fields = Array.isArray(target) ? { ...(target as unknown as Fields) } : target;
  let nextIndex = nextIndexes.get(target) ?? nextIndexes.get(source) ?? (mixedLists.has(target) ? 0 : undefined);
  for (const [key, value] of Object.entries(source)) {
    merged[key] = Object.hasOwn(merged, key) ? merge(merged[key]!, value, listLength) : value;
  }
  if (nextIndex === undefined) return merged;
  for (const key of Object.keys(merged)) if (isIndex(key)) nextIndex = Math.max(nextIndex, Number(key) + 1);
  return asObject(merged, nextIndex);
}

/** Items at one index are merged if both have fields. Otherwise the later goes to the end. */
function mergeItems(target: Value[] | Fields, source: Value[] | Fields, listLength: number): Value {
  const items = target as Record<number, Value>;
  let end = Array.isArray(target) ? target.length : nextIndexes.get(target)!;
  for (const [key, item] of Object.entries(source)) {
    const index = Number(key);
    const earlier = items[index];
    if (earlier === undefined) items[index] = item;
    else if (typeof earlier === 'object' && typeof item === 'object') items[index] = merge(earlier, item, listLength);
    else items[end++] = item;
    end = Math.max(end, index + 1);
  }
  return Array.isArray(target) && Array.isArray(source) ? bounded(target, listLength) : asObject({ ...items }, end);
}

/** An object that stood for a list no longer does once it has a named field. */
function isList(value: Value[] | Fields): boolean {
  return Array.isArray(value) || (nextIndexes.has(value) && Object.keys(value).every(isIndex));
}

function append(target: Value, item: string, listLength: number): Value {
  if (Array.isArray(target)) return bounded(Object.assign(target, { [target.length]: item }), listLength);
  if (typeof target === 'string') return [target, item];
  const index = nextIndexes.get(target);
  return index === undefined ? mixed([target, item]) : asObject(Object.assign(target, { [index]: item }), index + 1);
}

function prepend(item: string, source: Value[] | Fields, listLength: number): Value {
  if (Array.isArray(source)) return bounded([item as Value].concat(source), listLength);
  const end = nextIndexes.get(source);
  if (end === undefined) return mixed([item, source]);
  const shift = Object.hasOwn(source, 0) ? 1 : 0;
  const shifted = Object.entries(source).map(([key, value]) => [Number(key) + shift, value]);
  return asObject({ 0: item, ...Object.fromEntries(shifted) }, end + shift);
}

function mixed(list: Value[]): Value[] {
  mixedLists.add(list);
  return list;
}

function bounded(list: Value[], listLength: number): Value {
  const isTooLong = list.length > listLength && Object.keys(list).length > listLength;
  return isTooLong ? asObject({ ...(list as unknown as Fields) }, list.length) : list;
}

function asObject(items: Fields, nextIndex: number): Fields {
  nextIndexes.set(items, nextIndex);
  return items;
}

function isIndex(key: string): boolean {
  return /^(0|[1-9]\d{0,14})$/.test(key);
}

function closeGaps(value: Value): Value {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return Object.values(value).map(closeGaps);
  for (const key of Object.keys(value)) value[key] = closeGaps(value[key]!);
  return value;
}
