import { emptyFields } from '../../formats/urlencoded';
import { markAsJson } from '../text/json-values';
import { fieldAt, type DeclaredField } from './declared-field';
import { checkAndParseJson } from './dense-json';
import type { FieldPart } from './received-body';

/** How one route reads the parts that have a JSON type. */
export interface JsonPartRules {
  readonly declared: DeclaredField;
  /** Whether a part is parsed although the route's type does not say that it takes an object or a list there. */
  readonly parsesUnknown: boolean;
  readonly maxDepth: number;
}

/** Makes `req.body` of the parts that are not files. A name that comes more than once has a list, as in a form. */
export function fieldsOf(parts: readonly FieldPart[], rules: JsonPartRules): Record<string, unknown> {
  const fields: Record<string, unknown> = emptyFields();
  const lists = new Map<string, unknown[]>();
  for (const part of parts) {
    const { name } = part;
    const field = part.isJson ? fieldAt(rules.declared, name) : undefined;
    const isParsed = part.isJson && isMeantAsJson(part, field, rules.parsesUnknown);
    const value = isParsed ? parsePart(part, rules.maxDepth) : part.text;
    // A list may come as one part, or as a part for each element.
    const isOfList = isParsed && field?.kind === 'list' && value !== null;
    const values = isOfList && Array.isArray(value) ? value : [value];

    const earlier = lists.get(name);
    if (earlier) for (const each of values) earlier.push(each);
    else lists.set(name, values);
    fields[name] = earlier ?? (isOfList ? values : value);
    if (isParsed) markAsJson(earlier ? value : fields[name]);
  }
  return fields;
}

/** Some clients give every field a JSON type. So a part is not parsed if its field can take the text as it is. */
function isMeantAsJson(
  { text, fileName }: FieldPart,
  field: DeclaredField | undefined,
  parsesUnknown: boolean,
): boolean {
  if (text.trim() === '') return false;
  if (fileName !== undefined) return true;
  if (field?.kind === 'list' && text.trimStart().startsWith('[')) return true;
  const kind = field?.kind === 'list' ? field.member('0')?.kind : field?.kind;
  return kind === 'object' || kind === 'list' || (kind === 'unknown' && parsesUnknown);
}

function parsePart({ name, text }: FieldPart, maxDepth: number): unknown {
  // The brackets in the part's name count toward the depth too.
  const depth = Math.max(maxDepth - name.split('[').length, 0);
  const subject = `The part "${name.slice(0, 100)}" cannot be read. It`;
  return checkAndParseJson(text, depth, { subject, end: 'the end of the part' });
}
