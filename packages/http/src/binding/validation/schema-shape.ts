// What a Standard Schema tells of its input without being run.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { valibotShape, type ValibotSchema } from './valibot-shape';

/** The part of JSON Schema that binding reads. */
export interface Shape {
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly minLength?: number;
  readonly pattern?: string;
  readonly default?: unknown;
  readonly anyOf?: readonly Shape[];
  readonly oneOf?: readonly Shape[];
  allOf?: readonly Shape[];
  readonly $ref?: string;
  readonly items?: Shape;
  readonly prefixItems?: readonly Shape[];
  readonly required?: readonly string[];
  readonly additionalProperties?: Shape | boolean;
  readonly properties?: Readonly<Record<string, Shape>>;
  /** Not a keyword of JSON Schema. It says that the shape describes a preprocessor's result, and not what is sent. */
  isPreprocessed?: boolean;
  /** Not a keyword of JSON Schema. It is set where the schema does not say whether the text may be blank. */
  readonly refusesBlank?: boolean;
}

interface ZodDefinition {
  readonly type?: string;
  readonly innerType?: Internals;
  readonly in?: Internals;
  readonly schema?: Internals;
  readonly getter?: () => Internals;
}

/** The internals of zod and valibot, for the facts that Standard Schema does not give. */
interface Internals {
  readonly _zod?: { readonly def: ZodDefinition };
  readonly _def?: ZodDefinition;
  readonly default?: unknown;
}

const OPTIONS = {
  target: 'draft-2020-12',
  libraryOptions: {
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }: { zodSchema: Internals; jsonSchema: Shape }): void => {
      if (zodSchema._zod?.def.in?._zod?.def.type === 'transform') jsonSchema.isPreprocessed = true;
    },
  },
};

const shapes = new WeakMap<StandardSchemaV1, Shape>();
const choices = new WeakMap<Shape, readonly Shape[]>();

/**
 * Empty if the schema does not describe itself. Each `$ref` becomes an `allOf` of its target, so the result may contain
 * itself.
 */
export function shapeOf(schema: StandardSchemaV1): Shape {
  if (!shapes.has(schema)) shapes.set(schema, readShape(schema));
  return shapes.get(schema)!;
}

function readShape(schema: StandardSchemaV1): Shape {
  const { vendor, jsonSchema } = schema['~standard'] as {
    vendor: string;
    jsonSchema?: { input(options: object): Shape };
  };
  try {
    if (!jsonSchema) return vendor === 'valibot' ? valibotShape(schema as ValibotSchema) : {};
    // The library may cache the object that it returns, so only a copy is changed.
    const root = JSON.parse(JSON.stringify(jsonSchema.input(OPTIONS))) as Shape;
    for (const reference of referencesIn(root))
      reference.allOf = [...(reference.allOf ?? []), targetOf(reference, root)];
    return root;
  } catch {
    return {};
  }
}

function referencesIn(part: unknown): Shape[] {
  if (typeof part !== 'object' || part === null) return [];
  const below = Object.values(part).flatMap(referencesIn);
  return typeof (part as Shape).$ref === 'string' ? [part, ...below] : below;
}

function targetOf({ $ref }: Shape, root: Shape): Shape {
  if (!$ref!.startsWith('#')) return {};
  let target: unknown = root;
  for (const step of $ref!.split('/').slice(1)) {
    target = (target as Record<string, unknown> | undefined)?.[step.replaceAll('~1', '/').replaceAll('~0', '~')];
  }
  return target ?? {};
}

/** The shape, and all that it is a union or an intersection of, at any depth. */
export function choicesOf(shape: Shape): readonly Shape[] {
  if (!choices.has(shape)) {
    const found = new Set([shape]);
    for (const { anyOf = [], oneOf = [], allOf = [] } of found) {
      for (const part of [...anyOf, ...oneOf, ...allOf]) found.add(part);
    }
    choices.set(shape, [...found]);
  }
  return choices.get(shape)!;
}

export function takes({ type }: Shape, kind: string): boolean {
  return type === kind || (Array.isArray(type) && type.includes(kind));
}

/** The shapes that the choices give to one field. Without a name, the shapes of the fields that they do not list. */
export function fieldShapes(among: readonly Shape[], name?: string): Shape[] {
  return among.flatMap(({ properties = {}, additionalProperties: others }) => {
    if (name !== undefined && Object.hasOwn(properties, name)) return [properties[name]!];
    return typeof others === 'object' ? [others] : [];
  });
}

/** The shapes that the choices give to one element. Without an index, the shapes of all elements. */
export function elementShapes(among: readonly Shape[], index?: number): Shape[] {
  return among.flatMap(({ prefixItems = [], items }) => {
    const found = index === undefined ? [...prefixItems, items] : [prefixItems[index] ?? items];
    return found.filter((each) => typeof each === 'object');
  });
}

/** The fields of an object's schema, if it tells them. */
export function fieldNamesOf(schema: StandardSchemaV1): string[] | undefined {
  const objects = choicesOf(shapeOf(schema)).filter(({ properties }) => properties);
  return objects.length > 0 ? objects.flatMap(({ properties }) => Object.keys(properties!)) : undefined;
}

/**
 * This reads the schema. Running it on `undefined` would not show a default, because a coercion also gives a value
 * then.
 */
export function hasDefault(schema: StandardSchemaV1): boolean {
  const { vendor } = schema['~standard'];
  if (vendor === 'zod') return hasZodDefault(schema as Internals);
  return (vendor === 'valibot' ? (schema as Internals) : shapeOf(schema)).default !== undefined;
}

function hasZodDefault(schema: Internals | undefined): boolean {
  const def = schema?._zod?.def ?? schema?._def;
  return (
    def !== undefined &&
    ('defaultValue' in def || hasZodDefault(def.innerType ?? def.in ?? def.schema ?? def.getter?.()))
  );
}
