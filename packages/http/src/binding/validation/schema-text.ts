import { emptyFields } from '../../formats/urlencoded';
import { isJsonValue } from '../text/json-values';
import { asList } from '../text/lists';
import { isBlank } from '../text/scalars';
import { isObject } from './scalar-checks';
import { choicesOf, elementShapes, fieldShapes, takes, type Shape } from './schema-shape';

/**
 * Prepares text for a schema in the same way as for a DTO. A blank counts as absent unless the schema takes it, and a
 * single value may become a list.
 */
export function textForSchema(sent: unknown, shapes: readonly Shape[], isOptional = false): unknown {
  if (isJsonValue(sent)) return sent;
  const choices = shapes.length === 1 ? choicesOf(shapes[0]!) : shapes.flatMap(choicesOf);
  const texts = choices.filter((choice) => takes(choice, 'string'));
  if (isBlank(sent)) return texts.some((text) => keepsBlank(text, sent as string, isOptional)) ? sent : undefined;

  const isList = choices.some((choice) => takes(choice, 'array'));
  const staysText = typeof sent === 'string' && (texts.length > 0 || choices.some((each) => each.isPreprocessed));
  const value = isList && !staysText ? asList(sent) : sent;
  if (Array.isArray(value)) {
    const elements = value
      .map((each, index) => textForSchema(each, elementShapes(choices, index), isOptional))
      .filter((each) => each !== undefined);
    return elements.length === 0 && value.length > 0 ? undefined : elements;
  }
  if (!isObject(value) || Buffer.isBuffer(value)) return value;

  const variants = choices.length === 1 ? choices : choices.filter((choice) => !isOtherVariant(choice, value));
  const fields: Record<string, unknown> = emptyFields();
  for (const [name, field] of Object.entries(value)) {
    const isRequired = variants.some(({ required }) => required?.includes(name));
    const kept = textForSchema(field, fieldShapes(variants, name), !isRequired);
    if (kept !== undefined) fields[name] = kept;
  }
  return fields;
}

/** A required field keeps a blank that is too short, because "too short" says more than "missing". */
function keepsBlank(text: Shape, blank: string, isOptional: boolean): boolean {
  if (text.format || text.enum || text.refusesBlank) return false;
  if (!isOptional) return true;
  return blank.length >= (text.minLength ?? 0) && (text.const ?? blank) === blank && matches(text, blank);
}

function matches({ pattern, allOf = [] }: Shape, blank: string): boolean {
  try {
    return (!pattern || new RegExp(pattern).test(blank)) && allOf.every((part) => matches(part, blank));
  } catch {
    return true;
  }
}

/** The members of a discriminated union may give one name different types. */
function isOtherVariant({ properties = {} }: Shape, sent: Record<string, unknown>): boolean {
  return Object.entries(properties).some(([name, field]) => {
    const tags = field.const === undefined ? field.enum : [field.const];
    return typeof sent[name] === 'string' && !isBlank(sent[name]) && tags?.every((tag) => String(tag) !== sent[name]);
  });
}
