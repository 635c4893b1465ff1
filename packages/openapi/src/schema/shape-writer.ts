import {
  hasRules,
  sentFields,
  type DtoPlan,
  type FieldPlan,
  type FieldShape,
  type ResultGroups,
  type SentField,
  type Shape,
  type ShapeOf,
} from '@tramline/http';
import { noteOn } from '../decorators/property';
import { described } from './described';
import { propertyOf } from './field-property';
import { identityOfShape, nameOfVariant } from './identity';
import type { JsonSchema, Property } from './json-schema';
import type { SchemaWriter } from './schema-writer';
import { holdsNext, isAnyJson, mayBe, reachedFrom, withoutNull } from './shape-parts';
import {
  choiceSchema,
  indexKeywords,
  KEYWORDS,
  mapSchema,
  NOTHING,
  templateSchema,
  tupleSchema,
} from './simple-schemas';
import { unionSchema, type MemberWriter, type RequiredField } from './union-schema';

/** What holds for one use of a shape, at every depth. */
export interface Scope {
  /** For input: the objects that are checked by a plan. */
  readonly dtos?: ReadonlyMap<Shape, DtoPlan>;
  /** For output. */
  readonly groups?: ResultGroups;
  /** For the result of an interceptor: what `next()` gave. */
  readonly next?: { readonly schema: JsonSchema; readonly mayBeAbsent: boolean };
}

/** Turns TypeScript's types into JSON Schema. One that has a name becomes a component. */
export class ShapeWriter implements MemberWriter {
  readonly #writer: SchemaWriter;
  readonly #scope: Scope;
  readonly #underWay = new Set<Shape>();

  constructor(writer: SchemaWriter, scope: Scope) {
    this.#writer = writer;
    this.#scope = scope;
  }

  of(shape: Shape, fallbackName?: string): JsonSchema {
    const { components, direction, types } = this.#writer;
    const dto = this.#scope.dtos?.get(shape);
    if (dto) return this.#writer.of({ kind: 'dto', dto });
    if (direction === 'input' && shape.kind === 'toJson' && shape.own) return this.of(shape.own, shape.name);

    const name = shape.name ?? nameOfVariant(shape, types) ?? fallbackName;
    if (name === undefined) return this.#structure(shape);
    const build = (): JsonSchema => ({ ...this.#structure(shape), description: shape.description });
    if (!this.#scope.next || !holdsNext(shape)) {
      return components.refer(identityOfShape(shape, name, this.#groupsOf(shape), types), direction, build);
    }
    // A wrapper holds something else on each route, so it is written out there.
    if (this.#underWay.has(shape)) return {};
    this.#underWay.add(shape);
    const schema = build();
    this.#underWay.delete(shape);
    return schema;
  }

  properties(shape: ShapeOf<'object'>, isText = false): Property[] {
    if (this.#writer.direction === 'output') {
      // Around a handler that returns nothing, the field for its result is never there.
      const isNeverThere = ({ type }: SentField): boolean =>
        type.kind === 'next' && this.#scope.next?.schema === NOTHING;
      return this.#sent(shape).flatMap((field) => (isNeverThere(field) ? [] : this.#sentProperty(field)));
    }
    return shape.fields.map((declared) => {
      const schema = (): JsonSchema => this.of(isText ? withoutNull(declared.type) : declared.type);
      const facts = { name: declared.name, required: !declared.optional, nullable: false, note: {} };
      return propertyOf({ ...facts, schema, declared }, this.#writer);
    });
  }

  requiredFieldsOf(shape: ShapeOf<'object'>): RequiredField[] {
    if (this.#writer.direction === 'output') {
      return this.#sent(shape).filter(({ isOptional, isTransformed }) => !isOptional && !isTransformed);
    }
    const dto = this.#scope.dtos?.get(shape);
    if (!dto) return shape.fields.filter(({ optional }) => !optional);
    return dto.fields.flatMap(({ name, declared, optional, writable }) =>
      declared && writable && !optional ? { name, type: declared.type } : [],
    );
  }

  #structure(shape: Shape): JsonSchema {
    const element = (part: Shape): JsonSchema => this.#element(part);
    switch (shape.kind) {
      case 'literal':
        return choiceSchema([shape.value]);
      case 'template':
        return templateSchema(shape);
      case 'list':
      case 'set':
        return { type: 'array', items: element(shape.element) };
      case 'tuple':
        return tupleSchema(shape, element);
      case 'map':
        return mapSchema(shape, (part) => this.of(part));
      case 'object':
        return { ...this.#writer.object(this.properties(shape)), ...indexKeywords(shape, (part) => this.of(part)) };
      case 'union':
        // Written out, it would refer to itself in a way that generated clients cannot compile.
        return isAnyJson(shape) ? {} : unionSchema(shape, this);
      case 'toJson':
        return this.of(shape.json);
      case 'next':
        return this.#scope.next?.schema ?? {};
      default:
        return KEYWORDS[shape.kind] ?? {};
    }
  }

  /** In a list, JSON writes `undefined` as null. */
  #element(shape: Shape): JsonSchema {
    const becomesNull = this.#writer.direction === 'output' && this.#mayBeAbsent(shape);
    return this.of(becomesNull ? { kind: 'union', members: [shape, { kind: 'null' }] } : shape);
  }

  #sentProperty({ field, owner, name, type, isTransformed, isOptional }: SentField): Property {
    const note = owner ? noteOn(owner, field.name) : {};
    const plan = owner && !isTransformed ? planOf(owner, field) : undefined;
    // Rules and decorators are about the value, so null is put back after them.
    const isSplit = Boolean(plan?.rules.length || note.type || note.enum || note.nullable !== undefined);
    const schema = (): JsonSchema => (isTransformed ? {} : this.of(isSplit ? withoutNull(type) : type));
    const presence = { required: !isOptional && !this.#mayBeAbsent(type), nullable: isSplit && mayBe(type, 'null') };
    return propertyOf({ name, schema, note, plan, declared: field, ...presence }, this.#writer);
  }

  #mayBeAbsent(shape: Shape): boolean {
    if (shape.kind === 'union') return shape.members.some((member) => this.#mayBeAbsent(member));
    if (shape.kind === 'toJson') return mayBe(shape.json, 'undefined');
    return shape.kind === 'undefined' || (shape.kind === 'next' && this.#scope.next?.mayBeAbsent === true);
  }

  #sent(shape: ShapeOf<'object'>): SentField[] {
    return sentFields(shape, this.#scope.groups, this.#writer.types);
  }

  /** The selected groups that make a difference to the shape. Those of a function are not known, so it may be any. */
  #groupsOf(shape: Shape): string[] | undefined {
    const { groups } = this.#scope;
    if (!groups) return undefined;
    const named = reachedFrom(shape, (each) => this.#sent(each))
      .flatMap((each) => (each.kind === 'object' ? this.#sent(each) : []))
      .flatMap((field) => field.groups);
    if (typeof groups === 'function') return named.length > 0 ? ['anyGroup'] : undefined;
    const selected = [...new Set(groups)].filter((group) => named.includes(group)).sort();
    return selected.length > 0 ? selected : undefined;
  }
}

/** Planning a class constructs it, which is left undone unless it has rules to describe. */
function planOf(owner: NonNullable<SentField['owner']>, { name }: FieldShape): FieldPlan | undefined {
  const value = hasRules(owner as DtoPlan['type']) ? described(owner) : undefined;
  return value?.kind === 'dto' ? value.dto.fields.find(({ property }) => property === name) : undefined;
}
