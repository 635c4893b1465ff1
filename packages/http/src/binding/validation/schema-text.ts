import { emptyFields } from '../../message/urlencoded';
import { asList } from '../text/lists';
import { isBlank } from '../text/scalars';
import { isObject } from './scalar-checks';
import type { Shape } from './schema-shape';

/** Gives a schema text as a DTO gets it: a blank is absent unless any text will do, and one value may be a list. */
export function textForSchema(sent: unknown, shape: Shape = {}): unknown {
  const choices = shape.anyOf ?? [shape];
  const text = choices.find((choice) => takes(choice, 'string'));
  if (isBlank(sent)) return text && !text.format && !text.enum ? sent : undefined;

  const list = choices.find((choice) => takes(choice, 'array'));
  const staysText = typeof sent === 'string' && (text || shape.isPreprocessed || list?.isPreprocessed);
  const value = list && !staysText ? asList(sent) : sent;
  if (Array.isArray(value)) {
    const elements = value.map((each) => textForSchema(each, list?.items)).filter((each) => each !== undefined);
    return elements.length === 0 && value.length > 0 ? undefined : elements;
  }
  if (!isObject(value) || Buffer.isBuffer(value)) return value;

  const properties = choices.find((choice) => choice.properties)?.properties;
  const fields: Record<string, unknown> = emptyFields();
  for (const [name, field] of Object.entries(value)) {
    const kept = textForSchema(field, properties?.[name]);
    if (kept !== undefined) fields[name] = kept;
  }
  return fields;
}

function takes({ type }: Shape, kind: string): boolean {
  return type === kind || (Array.isArray(type) && type.includes(kind));
}
