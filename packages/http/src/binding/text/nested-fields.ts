import { BadRequestError } from '../../errors/status-errors';
import { emptyFields } from '../../formats/urlencoded';
import { isJsonValue } from './json-values';

type Flat = Readonly<Record<string, unknown>>;

/** What has been sent under one name so far: values or further names, never both. */
class Branch {
  readonly values: unknown[] = [];
  readonly children = new Map<string, Branch>();
  isList = false;
}

const BRACKETS = /^(?:\[[^[\]]*\])+$/;

/** Reads names such as `a[b]`, `a[]` and `a[0][b]` as nested values. `subject` is `query` or `form`, for errors. */
export function nestFields(fields: Flat, maxDepth: number, subject: string): Flat {
  for (const name in fields) {
    if (name.includes('[')) return nest(fields, Object.keys(fields), maxDepth, subject);
  }
  return fields;
}

/** One value of the query, with whatever was sent under its name in brackets. */
export function nestedField(query: Flat, name: string, maxDepth: number): unknown {
  for (const key in query) {
    if (!isUnder(name, key)) continue;
    const names = Object.keys(query).filter((each) => each === name || isUnder(name, each));
    return nest(query, names, maxDepth, 'query', name.length)[name];
  }
  return fieldAsParsed(query, name);
}

/** One value of the query, with no more nesting than its parser has done. */
export function fieldAsParsed(query: Flat, name: string): unknown {
  return query[name] ?? (name.endsWith(']') ? alreadyNested(query, name) : undefined);
}

/** Under `query: 'extended'`, a name such as `page[size]` has been split before a parameter asks for it. */
function alreadyNested(query: Flat, name: string): unknown {
  const into = (value: unknown, step: string): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, step) ? (value as Flat)[step] : undefined;
  return stepsOf(name, name.indexOf('[')).filter(Boolean).reduce(into, query);
}

function isUnder(name: string, key: string): boolean {
  return key.length > name.length && key[name.length] === '[' && key.startsWith(name);
}

/** `rootLength` is for a name that has brackets of its own, such as `filter[tag]` in `filter[tag][]`. */
function nest(fields: Flat, names: readonly string[], maxDepth: number, subject: string, rootLength?: number): Flat {
  const root = new Branch();
  const rowCounts = new Map<string, number>();
  for (const name of names) {
    const refuse = (fault: string): never => {
      throw new BadRequestError(`The ${subject} field "${name.slice(0, 100)}" ${fault}.`);
    };
    const steps = stepsOf(name, rootLength ?? name.indexOf('['));
    if (steps.length > maxDepth) refuse(`is nested more than ${maxDepth} levels deep`);
    if (steps.includes('__proto__')) refuse('has a __proto__ key, which is not allowed');
    const sent = fields[name];
    const values = Array.isArray(sent) && !isJsonValue(sent) ? sent : [sent];
    // The order between different names is lost by now. If a row lacked a field, it would get the value of the next
    // row.
    const rowsAt = steps.indexOf('', 1);
    if (rowsAt > 0 && rowsAt < steps.length - 1) {
      const list = steps.slice(0, rowsAt).join('[');
      if ((rowCounts.get(list) ?? values.length) !== values.length)
        refuse('is not sent once for each row. Number the rows');
      rowCounts.set(list, values.length);
    }
    values.forEach((value, position) => {
      if (!place(root, steps, value, position)) refuse('is used both for a value and for nested values');
    });
  }
  return objectOf(root);
}

/** A name whose brackets are not well formed is one step, as it stands. */
function stepsOf(name: string, rootLength: number): string[] {
  if (rootLength <= 0 || !BRACKETS.test(name.slice(rootLength))) return [name];
  return [name.slice(0, rootLength), ...name.slice(rootLength + 1, -1).split('][')];
}

function place(root: Branch, steps: readonly string[], value: unknown, position: number): boolean {
  const appends = steps.length > 1 && steps.at(-1) === '';
  let branch = root;
  for (const step of appends ? steps.slice(0, -1) : steps) {
    if (branch.values.length > 0) return false;
    // In a[][b]=1&a[][b]=2, each repeat is about the next element.
    const key = step === '' && branch !== root ? String(position) : step;
    if (!branch.children.has(key)) branch.children.set(key, new Branch());
    branch = branch.children.get(key)!;
  }
  branch.isList ||= appends;
  branch.values.push(value);
  return branch.children.size === 0;
}

/**
 * Only the indexes 0, 1, 2… without a gap make an array, so a large index cannot make a large array. Other indexes stay
 * keys.
 */
function valueOf(branch: Branch): unknown {
  const { values, children, isList } = branch;
  if (children.size === 0) return isList || values.length > 1 ? values : values[0];
  const elements = Array.from({ length: children.size }, (_, index) => children.get(String(index)));
  return elements.includes(undefined) ? objectOf(branch) : elements.map((element) => valueOf(element!));
}

function objectOf({ children }: Branch): Flat {
  const object: Record<string, unknown> = emptyFields();
  for (const [key, child] of children) object[key] = valueOf(child);
  return object;
}
