import { oneOf, type DtoPlan, type ScalarPlan, type UnionPlan, type ValuePlan } from '@tramline/http';
import { noteOn, type DescribedType } from '../decorators/property';
import { resolved, type Components } from './components';
import { constantDefault } from './constant-default';
import { described } from './described';
import { distinct, objectOf, orNull, type Direction, type JsonSchema, type Property } from './json-schema';
import { hasOwnJson } from './own-json';
import { presenceOf, refusesDefault } from './presence';
import { withRules } from './rule-keywords';
import { standardSchema } from './standard-schema';

const SCALARS: Readonly<Record<Exclude<ScalarPlan['kind'], 'one-of'>, JsonSchema>> = {
  string: { type: 'string' },
  number: { type: 'number' },
  int: { type: 'integer' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date-time' },
  bigint: { type: 'string', pattern: '^-?[0-9]+$' },
  uuid: { type: 'string', format: 'uuid' },
};

/** Turns the plans of values into JSON Schema, as they look on their way in or on their way out. */
export class SchemaWriter {
  readonly #components: Components;
  readonly #direction: Direction;
  /** Whether a field that a DTO lacks is refused. */
  readonly #isClosed: boolean;

  constructor(components: Components, direction: Direction, isClosed = false) {
    this.#components = components;
    this.#direction = direction;
    this.#isClosed = isClosed;
  }

  of(value: ValuePlan): JsonSchema {
    switch (value.kind) {
      case 'one-of': {
        const types = distinct(value.values.map((each) => typeof each));
        return { type: types.length === 1 ? types[0] : types, enum: distinct(value.values) };
      }
      case 'list':
        return { type: 'array', items: this.of(value.element) };
      case 'map':
        return { type: 'object', additionalProperties: this.of(value.element) };
      case 'dto':
        if (this.#isUnknown(value.dto)) return {};
        return this.#components.refer(identityOf(value.dto), nameOf(value.dto), this.#direction, () =>
          this.object(this.#fields(value.dto)),
        );
      case 'union':
        return this.#union(value);
      case 'schema':
        return standardSchema(value.schema, this.#direction, this.#components);
      case 'pipe':
      case 'shape':
      case 'unchecked':
        return {};
      default:
        return SCALARS[value.kind];
    }
  }

  /** The schema of a type that a doc decorator names. */
  ofType(type: DescribedType): JsonSchema {
    const value = described(type);
    return value ? this.of(value) : {};
  }

  /** The members of an object that is sent as text, where there is no null. Undefined if they are not known. */
  textProperties(value: ValuePlan): Property[] | undefined {
    if (value.kind === 'dto') return this.#fields(value.dto, true);
    const { properties, required = [] } = resolved(this.of(value));
    return (
      properties &&
      Object.entries(properties).map(([name, schema]) => ({ name, schema, required: required.includes(name) }))
    );
  }

  object(properties: readonly Property[]): JsonSchema {
    return { ...objectOf(properties), additionalProperties: this.#isClosed ? false : undefined };
  }

  #isUnknown(dto: DtoPlan): boolean {
    return this.#direction === 'output' && hasOwnJson(dto);
  }

  #fields(dto: DtoPlan, isText = false): Property[] {
    const isInput = this.#direction === 'input';
    return dto.fields
      .filter((field) => (isInput ? field.writable : field.readable))
      .map((field) => {
        const { type, description, example, deprecated, ...note } = noteOn(dto.type, field.property);
        const presence = presenceOf(field, this.#direction);
        const { required = presence.required, nullable = presence.nullable } = note;
        const declared = type ? this.ofType(type) : this.of(field.value);
        const typed = note.enum ? withItems(declared, this.ofType(oneOf(note.enum))) : declared;
        const value = { ...withRules(typed, field, this.#direction), ...note.schema };
        const schema = {
          default: isInput && !refusesDefault(field) ? constantDefault(dto, field) : undefined,
          ...(nullable && !isText ? orNull(value) : value),
          ...(description !== undefined && { description }),
          ...(example !== undefined && { examples: [example] }),
          ...(deprecated && { deprecated }),
        };
        return { name: field.name, schema, required };
      });
  }

  /** Each variant is written out with its tag, which its class need not declare and a closed object must allow. */
  #union({ discriminator, variants, fallback }: UnionPlan): JsonSchema {
    if (variants.some(({ dto }) => this.#isUnknown(dto))) return {};
    const choices = variants.map(({ name, dto }) => {
      const tag = { name: discriminator, schema: { const: name }, required: true };
      return this.#components.refer([...identityOf(dto), discriminator, name], nameOf(dto), this.#direction, () =>
        this.object([tag, ...this.#fields(dto).filter((field) => field.name !== discriminator)]),
      );
    });
    // A request must name a variant, but a handler may send an instance of the base class.
    return fallback && this.#direction === 'output'
      ? { anyOf: [...choices, this.of({ kind: 'dto', dto: fallback })] }
      : { oneOf: choices };
  }
}

function withItems(schema: JsonSchema, innermost: JsonSchema): JsonSchema {
  return schema.items ? { ...schema, items: withItems(schema.items, innermost) } : innermost;
}

/** A class has other fields and rules under each selection of groups. */
function identityOf({ type, groups }: DtoPlan): unknown[] {
  return [type, JSON.stringify(groups)];
}

/** Such as `UserForUpdate`. */
function nameOf({ name, groups = [] }: DtoPlan): string {
  const words = groups.map((group) => group.replace(/^./u, (initial) => initial.toUpperCase()));
  return words.length > 0 ? `${name}For${words.join('And')}` : name;
}
