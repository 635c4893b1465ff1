import {
  membersOf,
  type DtoPlan,
  type FieldPlan,
  type Shape,
  type TypeTable,
  type UnionPlan,
  type ValuePlan,
} from '@tramline/http';
import { noteOn, type DescribedType } from '../decorators/property';
import type { Components } from './components';
import { constantDefault } from './constant-default';
import { described } from './described';
import { propertyOf } from './field-property';
import { identityOfDto, identityOfVariant } from './identity';
import { objectOf, type Direction, type JsonSchema, type Property } from './json-schema';
import { hasOwnJson } from './own-json';
import { presenceOf, refusesDefault } from './presence';
import { withoutNull } from './shape-parts';
import { ShapeWriter, type Scope } from './shape-writer';
import { choiceSchema, SCALARS } from './simple-schemas';
import { standardSchema } from './standard-schema';

/** Turns the plans of values into JSON Schema, as they look on their way in or on their way out. */
export class SchemaWriter {
  /** Whether a field that a DTO lacks is refused. */
  readonly #isClosed: boolean;

  constructor(
    readonly components: Components,
    readonly direction: Direction,
    readonly types: TypeTable | undefined,
    isClosed = false,
  ) {
    this.#isClosed = isClosed;
  }

  /** `shape` is the type that the value was planned from, which has the names of its enums. The result lacks its null. */
  of(value: ValuePlan, shape?: Shape): JsonSchema {
    const declared = shape && withoutNull(shape);
    const element = declared && 'element' in declared ? declared.element : undefined;
    switch (value.kind) {
      case 'one-of':
        return declared && hasValues(declared, value.values) ? this.shapes().of(declared) : choiceSchema(value.values);
      case 'list':
        return { type: 'array', items: this.of(value.element, element) };
      case 'map':
        return { type: 'object', additionalProperties: this.of(value.element, element) };
      case 'dto':
        return this.#dto(value.dto);
      case 'union':
        return this.#union(value);
      case 'schema':
        return standardSchema(value.schema, this.direction, this.components);
      case 'shape':
        return this.shapes(value).of(withoutNull(value.shape));
      case 'pipe':
      case 'unchecked':
        return {};
      default:
        return SCALARS[value.kind];
    }
  }

  shapes(scope: Scope = {}): ShapeWriter {
    return new ShapeWriter(this, scope);
  }

  /** The schema of a type that a doc decorator names. */
  ofType(type: DescribedType): JsonSchema {
    const value = described(type);
    return value ? this.of(value) : {};
  }

  object(properties: readonly Property[]): JsonSchema {
    return { ...objectOf(properties), additionalProperties: this.#isClosed ? false : undefined };
  }

  fields(dto: DtoPlan, isText = false): Property[] {
    const fields = dto.fields.filter((field) => (this.direction === 'input' ? field.writable : field.readable));
    const order = dto.shape?.kind === 'object' ? dto.shape.fields.map(({ name }) => name) : [];
    return fields
      .sort((a, b) => order.indexOf(a.property) - order.indexOf(b.property))
      .map((field) => this.#field(dto, field, isText));
  }

  #dto(dto: DtoPlan): JsonSchema {
    const instance = this.direction === 'output' ? this.types?.instanceOf(dto.type) : undefined;
    if (instance) return this.shapes().of(instance);
    if (this.#isUnknown(dto)) return {};
    const identity = identityOfDto(dto, this.types);
    const build = (): JsonSchema => ({ ...this.object(this.fields(dto)), description: dto.shape?.description });
    return identity ? this.components.refer(identity, this.direction, build) : build();
  }

  #isUnknown(dto: DtoPlan): boolean {
    return this.direction === 'output' && hasOwnJson(dto);
  }

  #field(dto: DtoPlan, field: FieldPlan, isText: boolean): Property {
    const { name, value, declared, rules } = field;
    const written = noteOn(declared?.from ?? dto.type, field.property);
    // The plan of a class that the field holds says more than a description of the same class.
    const isRestated = declared && written.type && isSameClass(described(written.type), value);
    const note = isRestated ? { ...written, type: undefined } : written;
    const initial = this.direction === 'input' && !refusesDefault(field) ? constantDefault(dto, field) : undefined;
    const facts = { name, note, declared, isText, plan: field, default: initial, ...presenceOf(field, this.direction) };
    // A named type that holds null, such as Json, keeps its name unless something must be said of its other members.
    const isWhole = rules.length === 0 && !isText && !note.type && !note.enum && note.nullable === undefined;
    if (value.kind !== 'shape' || !isWhole)
      return propertyOf({ ...facts, schema: () => this.of(value, declared?.type) }, this);
    return propertyOf({ ...facts, nullable: false, schema: () => this.shapes(value).of(value.shape) }, this);
  }

  /** Each variant is written out with its tag, which its class need not declare and a closed object must allow. */
  #union({ discriminator, variants, fallback }: UnionPlan): JsonSchema {
    if (variants.some(({ dto }) => this.#isUnknown(dto))) return {};
    const choices = variants.map(({ name, dto }) => {
      const tag = { name: discriminator, schema: { const: name }, required: true };
      const identity = identityOfVariant(dto.type, dto.name, dto.groups, discriminator, name);
      return this.components.refer(identity, this.direction, () =>
        this.object([tag, ...this.fields(dto).filter((field) => field.name !== discriminator)]),
      );
    });
    // A request must name a variant, but a handler may send an instance of the base class.
    return fallback && this.direction === 'output' ? { anyOf: [...choices, this.#dto(fallback)] } : { oneOf: choices };
  }
}

function hasValues(shape: Shape, values: readonly unknown[]): boolean {
  const members = membersOf(shape);
  return members.length === values.length && members.every((each) => 'value' in each && values.includes(each.value));
}

function isSameClass(one: ValuePlan | undefined, other: ValuePlan): boolean {
  if (one?.kind === 'list' && other.kind === 'list') return isSameClass(one.element, other.element);
  return one?.kind === 'dto' && other.kind === 'dto' && one.dto.type === other.dto.type;
}
