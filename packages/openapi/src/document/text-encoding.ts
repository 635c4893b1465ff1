// How values travel in a query or a form, where there is only text.
import { formsOf } from '../schema/components';
import type { JsonSchema, Property } from '../schema/json-schema';

/** The style of `a[b]=1` and `a[0][b]=1`. Undefined for a value that needs no brackets. */
export function nestingOf(schema: JsonSchema): object | undefined {
  return isNested(schema) ? { style: 'deepObject', explode: true } : undefined;
}

/** An object is a JSON part, and a list has a part for each item. A list of lists would lose its rows that way. */
export function partEncodingOf(schema: JsonSchema): object | undefined {
  const isGrid = formsOf(schema).some(({ items = {} }) => formsOf(items).some((item) => is(item, 'array')));
  if (isGrid) return nestingOf(schema);
  return isNested(schema) ? { contentType: 'application/json' } : undefined;
}

/** Whether it is an object, or a list of objects or of lists. */
function isNested(schema: JsonSchema): boolean {
  return formsOf(schema).some(
    (form) => is(form, 'object') || formsOf(form.items ?? {}).some((item) => is(item, 'object') || is(item, 'array')),
  );
}

/** An empty list sends nothing, so one that is required needs an item. */
export function inText({ schema, required }: Property): JsonSchema {
  return required && schema.type === 'array' && !schema.minItems ? { ...schema, minItems: 1 } : schema;
}

function is({ type }: JsonSchema, wanted: string): boolean {
  return [type].flat().includes(wanted);
}
