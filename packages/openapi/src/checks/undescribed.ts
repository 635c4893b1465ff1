import {
  documentWarnings,
  sentFields,
  type DtoPlan,
  type FieldPlan,
  type ResultPlan,
  type RoutePlan,
  type Shape,
  type StepPlan,
  type TypeTable,
  type ValuePlan,
} from '@tramline/http';
import { inspect } from 'node:util';
import { declaredResponses } from '../decorators/declared-responses';
import { noteOn } from '../decorators/property';
import { interceptorShapeOf } from '../document/declared-result';
import { isShown, parametersOf } from '../document/endpoints';
import { resultOf } from '../document/result-type';
import { described } from '../schema/described';
import type { Direction } from '../schema/json-schema';
import { hasOwnJson } from '../schema/own-json';
import { patternOf } from '../schema/pattern';
import { isCertain } from '../schema/rule-verdict';
import { partsOf } from '../schema/shape-parts';
import { offersJsonSchema } from '../schema/standard-schema';
import { expressionOf } from '../schema/text-rules';
import { oncePerApp } from './once-per-app';

/** Gives one warning for all the declared types and patterns that the document cannot describe. It writes no schema. */
export const checkUndescribed = oncePerApp((app, report, entry) => {
  const parts = new Set<string>();
  const { types } = app.settings;
  const [input, output] = [new Search('input', parts, types), new Search('output', parts, types)];
  for (const plan of app.routes.filter(isShown)) {
    const { where } = plan.place;
    for (const parameter of parametersOf(plan)) if ('value' in parameter) input.value(parameter.value, where);
    for (const { value } of plan.resolvers) if (value) input.value(value, where);
    const written = declaredResponses(plan.route).filter(({ type }) => type);
    const fallback = written.length > 0 || plan.result ? [] : [resultOf(plan) ?? {}];
    for (const { type } of [...written, ...fallback]) if (type) output.type(type, where);
    if (!plan.result || written.some(({ status = 200 }) => String(status).startsWith('2'))) continue;
    output.result(plan.result, where);
    for (const { name, level } of unknownInterceptorsOf(plan, types)) {
      parts.add(`what the interceptor ${name === 'anonymous' ? `of ${level}` : name} does to results`);
    }
  }
  if (parts.size > 0) report.warn(documentWarnings.NOT_DESCRIBED([...parts]), { ...entry.place, where: 'openapi()' });
});

/** The document takes it that these leave the return type as it is. */
function unknownInterceptorsOf(plan: RoutePlan, types: TypeTable | undefined): StepPlan[] {
  if (!types) return [];
  return plan.interceptors.filter((step) => !interceptorShapeOf(step, types));
}

/** Follows types in one direction, each of them once. */
class Search {
  readonly #direction: Direction;
  readonly #parts: Set<string>;
  readonly #types: TypeTable | undefined;
  readonly #seenTypes = new Set<unknown>();
  readonly #seenDtos = new Set<DtoPlan>();

  constructor(direction: Direction, parts: Set<string>, types: TypeTable | undefined) {
    this.#direction = direction;
    this.#parts = parts;
    this.#types = types;
  }

  type(type: unknown, where: string): void {
    if (this.#seenTypes.has(type)) return;
    this.#seenTypes.add(type);
    const value = described(type);
    if (value) this.value(value, where);
    else this.#parts.add(`${inspect(type, { depth: 0 })} in ${where}, which is not a type`);
  }

  value(value: ValuePlan, where: string): void {
    if (value.kind === 'list' || value.kind === 'map') this.value(value.element, where);
    else if (value.kind === 'dto') this.#dto(value.dto, where);
    else if (value.kind === 'union') for (const { dto } of value.variants) this.#dto(dto, where);
    else if (value.kind === 'shape') for (const dto of value.dtos.values()) this.#dto(dto, where);
    else if (value.kind === 'schema' && !offersJsonSchema(value.schema)) {
      this.#parts.add(`the schema in ${where}, which offers no JSON Schema`);
    }
  }

  result(result: ResultPlan, where: string): void {
    if (result.kind === 'schema') this.value(result, where);
    else this.#shape(result.shape, where);
  }

  #shape(shape: Shape, where: string): void {
    if (this.#seenTypes.has(shape)) return;
    this.#seenTypes.add(shape);
    if (shape.kind === 'toJson' && shape.json.kind === 'any') {
      this.#parts.add(`${shape.name ?? 'a type'} in ${where}, which has toJSON`);
    }
    for (const part of partsOf(shape)) this.#shape(part, where);
    if (shape.kind !== 'object') return;
    for (const { field, owner, type, isTransformed } of sentFields(shape, () => undefined, this.#types)) {
      const note = owner ? noteOn(owner, field.name) : {};
      if (note.enum || Object.keys(note.schema ?? {}).length > 0) continue;
      if (note.type) this.type(note.type, where);
      else if (isTransformed) this.#parts.add(`the @Transform of ${shape.name ?? owner!.name}.${field.name}`);
      else this.#shape(type, where);
    }
  }

  #dto(dto: DtoPlan, where: string): void {
    if (this.#seenDtos.has(dto)) return;
    this.#seenDtos.add(dto);
    const isInput = this.#direction === 'input';
    const instance = isInput ? undefined : this.#types?.instanceOf(dto.type);
    if (instance) return this.#shape(instance, where);
    if (!isInput && hasOwnJson(dto)) return void this.#parts.add(`${dto.name} in ${where}, which has toJSON`);
    for (const field of dto.fields) if (isInput ? field.writable : field.readable) this.#field(dto, field);
  }

  #field(dto: DtoPlan, field: FieldPlan): void {
    const where = `${dto.name}.${field.property}`;
    const { type, schema = {} } = noteOn(field.declared?.from ?? dto.type, field.property);
    if (Object.keys(schema).length > 0) return;
    if (type) this.type(type, where);
    else this.value(field.value, where);
    // A missing pattern in the schema of a response does no harm, so it is not reported.
    if (this.#direction === 'output') return;
    for (const rule of field.rules) {
      if (rule.name !== 'matches' || !isCertain(rule) || patternOf(expressionOf(rule)) !== undefined) continue;
      this.#parts.add(`the @Matches of ${where}`);
    }
  }
}
