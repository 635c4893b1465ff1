// valibot has no Standard JSON Schema of its own, but its schemas are plain objects that tell their structure.
import type { Shape } from './schema-shape';

export interface ValibotSchema {
  readonly type?: string;
  readonly entries?: Readonly<Record<string, ValibotSchema>>;
  readonly item?: ValibotSchema;
  readonly items?: readonly ValibotSchema[];
  readonly value?: ValibotSchema;
  readonly wrapped?: ValibotSchema;
  readonly options?: readonly ValibotSchema[];
  readonly literal?: unknown;
  readonly getter?: (input: unknown) => ValibotSchema;
}

/** A lazy schema may make a new one each time that it is asked. */
const MAX_LAZY_DEPTH = 4;

export function valibotShape(schema: ValibotSchema, known = new Map<object, Shape>(), lazyDepth = 0): Shape {
  if (known.has(schema)) return known.get(schema)!;
  const shape = {};
  known.set(schema, shape);
  const depth = schema.type === 'lazy' ? lazyDepth + 1 : lazyDepth;
  return depth > MAX_LAZY_DEPTH
    ? shape
    : Object.assign(
        shape,
        describe(schema, (part) => valibotShape(part, known, depth)),
      );
}

function describe(schema: ValibotSchema, shapeOf: (part: ValibotSchema) => Shape): Shape {
  const { type, entries, item, items, value, wrapped, options, getter } = schema;
  if (entries) {
    const properties = Object.entries(entries).map(([name, entry]) => [name, shapeOf(entry)] as const);
    return { type: 'object', properties: Object.fromEntries(properties) };
  }
  if (item || items) return { type: 'array', items: item && shapeOf(item), prefixItems: items?.map(shapeOf) };
  if (type === 'record') return { type: 'object', additionalProperties: shapeOf(value!) };
  if (wrapped) return { anyOf: [shapeOf(wrapped)] };
  if (type === 'union' || type === 'variant' || type === 'intersect') return { anyOf: options!.map(shapeOf) };
  if (type === 'lazy') return { anyOf: [shapeOf(getter!(undefined))] };
  const isText = ['string', 'literal', 'picklist', 'enum'].includes(type!);
  return isText ? { type: 'string', const: schema.literal, refusesBlank: true } : {};
}
