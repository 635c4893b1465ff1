import type { ValuePlan } from '@tramline/http';
import type { Components } from './components';
import type { Direction, JsonSchema } from './json-schema';
import { isPattern, patternOf } from './pattern';
import { SCALARS } from './simple-schemas';

type StandardSchema = Extract<ValuePlan, { kind: 'schema' }>['schema'];

/** The part of Standard JSON Schema that is used here. */
interface Convertible {
  readonly jsonSchema?: Record<Direction, (options: object) => JsonSchema>;
}

/** `libraryOptions` tells zod and valibot to allow any value for a part that JSON Schema cannot describe. */
const OPTIONS = { target: 'draft-2020-12', libraryOptions: { unrepresentable: 'any', errorMode: 'ignore' } };

/** What zod gives the `override` option for each part of a schema. */
interface ZodPart {
  readonly zodSchema: { readonly _zod: { readonly def: { readonly type: string } } };
  readonly jsonSchema: JsonSchema;
}

/** JSON Schema has no dates, so zod leaves one open. In a result it is known to become a string. */
const RESULT_OPTIONS = {
  ...OPTIONS,
  libraryOptions: {
    ...OPTIONS.libraryOptions,
    override: ({ zodSchema, jsonSchema }: ZodPart): void => {
      if (zodSchema._zod.def.type === 'date') Object.assign(jsonSchema, SCALARS.date);
    },
  },
};

/** What a Standard Schema says of itself, or any value if it says nothing. Its definitions become components. */
export function standardSchema(
  schema: StandardSchema,
  direction: Direction,
  components: Components,
  isResult = false,
): JsonSchema {
  const {
    $schema: _,
    $id: __,
    $defs = {},
    ...root
  } = converted(schema, direction, isResult ? RESULT_OPTIONS : OPTIONS);
  const targets = new Map<unknown, { name: string; body: JsonSchema }>([['#', { name: '', body: root }]]);
  for (const [name, body] of Object.entries($defs as Record<string, JsonSchema>)) {
    const pointer = `#/$defs/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    // zod numbers the definitions that have no id.
    targets.set(pointer, { name: name.startsWith('__schema') ? '' : name, body });
  }

  /** The pointer and those that it leads to. Iterating over a Set reaches what is added on the way. */
  const reachedFrom = (pointer: unknown): unknown[] => {
    const reached = new Set([pointer]);
    for (const each of reached) for (const next of pointersIn(targets.get(each)?.body)) reached.add(next);
    return [...reached];
  };
  const refer = (pointer: unknown): JsonSchema => {
    const target = targets.get(pointer);
    if (!target) return {};
    // Every conversion makes new objects, so only its content shows that a definition has been met before.
    const content = JSON.stringify(reachedFrom(pointer).map((each) => targets.get(each)));
    const name = target.name || String(target.body.title ?? '');
    return components.refer({ source: [content], name }, direction, () => relinked(target.body, refer) as JsonSchema);
  };

  const holdsItself = [...targets.values()].some(({ body }) => pointersIn(body).includes('#'));
  return holdsItself ? refer('#') : (relinked(root, refer) as JsonSchema);
}

/** Whether the schema can say anything of itself. */
export function offersJsonSchema(schema: StandardSchema): boolean {
  return (schema['~standard'] as Convertible).jsonSchema !== undefined;
}

function converted(schema: StandardSchema, direction: Direction, options: object): JsonSchema {
  try {
    return (schema['~standard'] as Convertible).jsonSchema?.[direction](options) ?? {};
  } catch {
    // The standard lets a library throw for a schema that it cannot translate. That must not fail the whole document.
    return {};
  }
}

function pointersIn(node: unknown): string[] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.entries(node).flatMap(([key, value]) => (isPointer(key, value) ? [value] : pointersIn(value)));
}

/** A copy whose references lead to components, and whose patterns compile. */
function relinked(node: unknown, refer: (pointer: string) => JsonSchema): unknown {
  if (Array.isArray(node)) return node.map((item) => relinked(item, refer));
  if (typeof node !== 'object' || node === null) return node;
  return Object.fromEntries(
    Object.entries(node).map(([key, value]) => {
      if (isPointer(key, value)) return [key, refer(value).$ref];
      // A library copies the source of a RegExp, which may have been written without the u flag.
      const isLoose = key === 'pattern' && typeof value === 'string' && !isPattern(value);
      return [key, isLoose ? patternOf({ source: value, flags: '' }) : relinked(value, refer)];
    }),
  );
}

function isPointer(key: string, value: unknown): value is string {
  return key === '$ref' && typeof value === 'string' && value.startsWith('#');
}
