import { documentWarnings, type DtoPlan, type FieldPlan, type ValuePlan } from '@tramline/http';
import { inspect } from 'node:util';
import { declaredResponses } from '../decorators/declared-responses';
import { noteOn } from '../decorators/property';
import { isShown, parametersOf } from '../document/endpoints';
import { resultOf } from '../document/result-type';
import { described } from '../schema/described';
import type { Direction } from '../schema/json-schema';
import { hasOwnJson } from '../schema/own-json';
import { patternOf } from '../schema/pattern';
import { isCertain } from '../schema/rule-verdict';
import { offersJsonSchema } from '../schema/standard-schema';
import { expressionOf } from '../schema/text-rules';
import { oncePerApp } from './once-per-app';

/** Gives one warning for all the declared types and patterns that the document cannot describe. It writes no schema. */
export const checkUndescribed = oncePerApp((app, report, entry) => {
  const parts = new Set<string>();
  const [input, output] = [new Search('input', parts), new Search('output', parts)];
  for (const plan of app.routes.filter(isShown)) {
    const { where } = plan.place;
    for (const parameter of parametersOf(plan)) if ('value' in parameter) input.value(parameter.value, where);
    for (const { value } of plan.resolvers) if (value) input.value(value, where);
    const types = declaredResponses(plan.route).flatMap(({ type }) => (type ? [type] : []));
    for (const type of types.length > 0 ? types : [resultOf(plan)?.type]) if (type) output.type(type, where);
  }
  if (parts.size > 0) report.warn(documentWarnings.NOT_DESCRIBED([...parts]), { ...entry.place, where: 'openapi()' });
});

/** Follows types in one direction, each of them once. */
class Search {
  readonly #direction: Direction;
  readonly #parts: Set<string>;
  readonly #seenTypes = new Set<unknown>();
  readonly #seenDtos = new Set<DtoPlan>();

  constructor(direction: Direction, parts: Set<string>) {
    this.#direction = direction;
    this.#parts = parts;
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
    else if (value.kind === 'schema' && !offersJsonSchema(value.schema)) {
      this.#parts.add(`the schema in ${where}, which offers no JSON Schema`);
    }
  }

  #dto(dto: DtoPlan, where: string): void {
    if (this.#seenDtos.has(dto)) return;
    this.#seenDtos.add(dto);
    const isInput = this.#direction === 'input';
    if (!isInput && hasOwnJson(dto)) return void this.#parts.add(`${dto.name} in ${where}, which has toJSON`);
    for (const field of dto.fields) if (isInput ? field.writable : field.readable) this.#field(dto, field);
  }

  #field(dto: DtoPlan, field: FieldPlan): void {
    const where = `${dto.name}.${field.property}`;
    const { type, schema = {} } = noteOn(dto.type, field.property);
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
