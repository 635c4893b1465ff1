// Short ways to write the nodes of tramline.gen.ts.

export const literal = (value: unknown) => ({ kind: 'literal', value });
export const union = (...members: unknown[]) => ({ kind: 'union', members });
export const oneOf = (...values: unknown[]) => union(...values.map(literal));
export const list = (element: unknown) => ({ kind: 'list', element });
export const ref = (name: string) => ({ ref: name });

/** A name that ends in `?` is optional. `each` is added to every field. */
export const object = (fields: Record<string, unknown>, more: object = {}, each: object = {}) => ({
  kind: 'object',
  fields: Object.entries(fields).map(([name, type]) => ({
    name: name.replace('?', ''),
    type,
    ...(name.endsWith('?') && { optional: true }),
    ...each,
  })),
  ...more,
});
