// `line.sku` may be a nested field, or a name with a dot in it. Only the declared type can tell, so a name is split
// only where that type has something nested.
import { emptyFields } from '../../formats/urlencoded';

type Flat = Readonly<Record<string, unknown>>;

/** The fields and elements of a nested value. A value without parts has no layout. */
export interface Layout {
  readonly fields: Map<string, Layout | undefined>;
  /** For a list or a map, whose keys are the client's. */
  element?: Layout | undefined;
}

/** Rewrites `lines[0].sku` as `lines[0][sku]`. It gives the same object if there is nothing to rewrite. */
export function withBrackets(fields: Flat, root: Layout, maxDepth: number): Flat {
  for (const name in fields) if (name.includes('.')) return rewrite(fields, root, maxDepth);
  return fields;
}

function rewrite(fields: Flat, root: Layout, maxDepth: number): Flat {
  const rewritten: Record<string, unknown> = emptyFields();
  for (const [sentName, value] of Object.entries(fields)) {
    const name = sentName.includes('.') ? bracketed(sentName, root, maxDepth) : sentName;
    rewritten[name] = name in rewritten ? [rewritten[name], value].flat() : value;
  }
  return rewritten;
}

function bracketed(name: string, root: Layout, maxDepth: number): string {
  if (root.fields.has(name)) return name;
  const first = nestedFieldAt(name, root);
  if (first === undefined) return name;

  let written = first;
  let rest = name.slice(first.length);
  let layout = root.fields.get(first);
  // One step past the limit is enough for the nesting to refuse it.
  for (let depth = 0; rest !== '' && depth < maxDepth; depth++) {
    const isBracket = rest[0] === '[';
    if (!isBracket && (rest[0] !== '.' || !layout)) return name;
    const step = isBracket ? rest.slice(1, Math.max(rest.indexOf(']'), 1)) : stepAt(rest.slice(1), layout!);
    if (isBracket ? rest[step.length + 1] !== ']' : step === '') return name;
    written += `[${step}]`;
    rest = rest.slice(step.length + (isBracket ? 2 : 1));
    layout = layout?.fields.has(step) ? layout.fields.get(step) : layout?.element;
  }
  return written;
}

/** The longest field with parts that the text starts with. */
function nestedFieldAt(text: string, { fields }: Layout): string | undefined {
  let longest: string | undefined;
  for (const [name, layout] of fields) {
    const next = text[name.length];
    const fits = (next === '[' || (next === '.' && layout)) && text.startsWith(name);
    if (fits && name.length > (longest?.length ?? 0)) longest = name;
  }
  return longest;
}

function stepAt(text: string, layout: Layout): string {
  if (layout.fields.has(text)) return text;
  return nestedFieldAt(text, layout) ?? text.split(layout.element ? /[.[]/ : '[', 1)[0]!;
}
