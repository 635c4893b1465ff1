import type { UnionPlan, ValuePlan } from '../../compile/input';
import { asList } from '../text/lists';
import { isBlank, parseDate } from '../text/scalars';
import { compileBuilder } from './build-dto';
import { gatherPending, pipeConverter, schemaConverter } from './foreign-types';
import type { Inspection } from './inspection';
import { clipEcho } from './messages';
import { isObject, isScalar, scalarOf, type Scalar } from './scalar-checks';

/** JSON has types of its own. Text has none, so it is converted. */
export type Format = 'json' | 'text';

/**
 * Makes a value of the planned type from what was sent, or `undefined` from a blank. What cannot be converted is left
 * as it is, for the check to refuse. Only a pipe or a schema may give a `Pending`.
 */
export type Convert = (value: unknown, inspection: Inspection) => unknown;

/** Undefined where there is nothing to do. */
export function compileConverter(plan: ValuePlan, format: Format): Convert | undefined {
  if (isScalar(plan)) {
    if (format === 'text') return textConverter(scalarOf(plan));
    return plan.kind === 'date' ? (value) => (typeof value === 'string' && parseDate(value)) || value : undefined;
  }
  const convert = compositeConverter(plan, format);
  if (!convert || format === 'json' || plan.kind === 'list') return convert;
  return (value, inspection) => (isBlank(value) ? undefined : convert(value, inspection));
}

function textConverter({ parse }: Scalar): Convert | undefined {
  return (
    parse && ((value) => (typeof value === 'string' ? (parse(value) ?? (isBlank(value) ? undefined : value)) : value))
  );
}

function compositeConverter(plan: ValuePlan, format: Format): Convert | undefined {
  switch (plan.kind) {
    case 'dto':
      return compileBuilder(plan.dto, format);
    case 'union':
      return unionConverter(plan, format);
    case 'list':
      return listConverter(plan, format);
    case 'map':
      return mapConverter(plan.element, format);
    case 'schema':
      return schemaConverter(plan.schema, format);
    case 'pipe':
      return pipeConverter(plan.type);
    default:
      return undefined;
  }
}

function listConverter({ element, asSet }: Extract<ValuePlan, { kind: 'list' }>, format: Format): Convert | undefined {
  const convert = compileConverter(element, format);
  if (!convert && !asSet && format === 'json') return undefined;
  const mayWait = isForeign(element);

  return (value, inspection) => {
    const given = asSet && value instanceof Set ? [...value] : value;
    const sent = format === 'text' ? asList(given) : given;
    if (!Array.isArray(sent)) return value;
    const list = convert ? convertEach(sent, convert, inspection) : sent;
    if (list.length === 0 && sent.length > 0) return undefined;
    if (mayWait) return gatherPending(list, inspection);
    return asSet ? new Set(list) : list;
  };
}

function isForeign(plan: ValuePlan): boolean {
  return plan.kind === 'list' ? isForeign(plan.element) : plan.kind === 'pipe' || plan.kind === 'schema';
}

function convertEach(sent: readonly unknown[], convert: Convert, inspection: Inspection): unknown[] {
  const list: unknown[] = [];
  for (let index = 0; index < sent.length && !inspection.isFull; index++) {
    const { mark } = inspection;
    const element = convert(sent[index], inspection);
    if (inspection.mark > mark) inspection.prefix(mark, `[${index}]`);
    if (element !== undefined || !isBlank(sent[index])) list.push(element);
  }
  return list;
}

function mapConverter(element: ValuePlan, format: Format): Convert {
  const convert = compileConverter(element, format) ?? ((value) => value);
  return (value, inspection) => {
    // In text, the keys 0, 1, 2… have been taken for a list's.
    if (!isObject(value) && !(format === 'text' && Array.isArray(value))) return value;
    const map = new Map<unknown, unknown>();
    for (const [key, sent] of value instanceof Map ? value : Object.entries(value)) {
      if (inspection.isFull) break;
      const { mark } = inspection;
      const converted = convert(sent, inspection);
      if (inspection.mark > mark) inspection.prefix(mark, clipEcho(String(key)));
      if (converted !== undefined) map.set(key, converted);
    }
    return map;
  };
}

function unionConverter({ discriminator, keepsDiscriminator, variants, fallback }: UnionPlan, format: Format): Convert {
  const keyOf = (name: unknown): unknown => (format === 'text' ? String(name) : name);
  const builders = new Map(variants.map(({ name, dto }) => [keyOf(name), compileBuilder(dto, format)]));
  const buildFallback = fallback && compileBuilder(fallback, format);
  const dtos = [...variants.map(({ dto }) => dto), ...(fallback ? [fallback] : [])];
  const adopters = new Map<unknown, Convert>(dtos.map((dto) => [dto.type.prototype, compileBuilder(dto, format)]));

  return (value, inspection) => {
    if (!isObject(value)) return value;
    const adopt = adopters.get(Object.getPrototypeOf(value));
    if (adopt) return adopt(value, inspection);
    const build = builders.get(value[discriminator]) ?? buildFallback;
    if (!build || dtos.some(({ type }) => (value as object) instanceof type)) return value;
    const { [discriminator]: _, ...others } = value;
    return build(keepsDiscriminator ? value : others, inspection);
  };
}
