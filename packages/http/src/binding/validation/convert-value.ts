import type { UnionPlan, ValuePlan } from '../../compile/input';
import { asList } from '../text/lists';
import { isBlank, parseDate } from '../text/scalars';
import { continueInBatches } from './batches';
import { compileBuilder } from './build-dto';
import { gatherPending, pipeConverter, schemaConverter } from './foreign-types';
import type { Inspection } from './inspection';
import { clipEcho } from './messages';
import { ROUNDED, isRounded } from './rounded-integers';
import { isObject, isScalar, scalarOf, type Scalar } from './scalar-checks';
import { shapeConverter } from './shapes/read-shape';

/** JSON has types of its own. Text has none, so it is converted. */
export type Format = 'json' | 'text';

/**
 * Makes a value of the planned type from what was sent, or `undefined` from a blank. What cannot be converted is left
 * as it is, for the check to refuse. Only a pipe or a schema may give a `Pending`.
 */
export type Convert = (value: unknown, inspection: Inspection) => unknown;

/**
 * Undefined if there is nothing to convert. `unplanned` converts the value, or its elements, if the plan has no type
 * for them.
 */
export function compileConverter(plan: ValuePlan, format: Format, unplanned?: Convert): Convert | undefined {
  if (isScalar(plan)) {
    if (plan.kind === 'number' || plan.kind === 'int') return numberConverter(scalarOf(plan), format);
    if (format === 'text') return textConverter(scalarOf(plan));
    return plan.kind === 'date' ? (value) => (typeof value === 'string' && parseDate(value)) || value : undefined;
  }
  const convert = compositeConverter(plan, format, unplanned);
  if (!convert || format === 'json' || plan.kind === 'list' || plan.kind === 'shape') return convert;
  return (value, inspection) => (isBlank(value) ? undefined : convert(value, inspection));
}

const exactNumber: Convert = (value, inspection) => (isRounded(value, inspection) ? ROUNDED : value);

/** A form may hold JSON too, as a part of a multipart body. */
function numberConverter({ parse }: Scalar, format: Format): Convert {
  if (format === 'json') return exactNumber;
  return (value, inspection) =>
    typeof value === 'string'
      ? (parse!(value) ?? (isBlank(value) ? undefined : value))
      : exactNumber(value, inspection);
}

function textConverter({ parse }: Scalar): Convert | undefined {
  return (
    parse && ((value) => (typeof value === 'string' ? (parse(value) ?? (isBlank(value) ? undefined : value)) : value))
  );
}

function compositeConverter(plan: ValuePlan, format: Format, unplanned?: Convert): Convert | undefined {
  switch (plan.kind) {
    case 'dto':
      return compileBuilder(plan.dto, format);
    case 'union':
      return unionConverter(plan, format);
    case 'list':
      return listConverter(plan, format, unplanned);
    case 'map':
      return mapConverter(plan.element, format, unplanned);
    case 'shape':
      return shapeConverter(plan, format);
    case 'schema':
      return schemaConverter(plan.schema, format);
    case 'pipe':
      return pipeConverter(plan.type);
    default:
      return unplanned;
  }
}

function listConverter(
  { element, asSet }: Extract<ValuePlan, { kind: 'list' }>,
  format: Format,
  unplanned?: Convert,
): Convert | undefined {
  const convert = compileConverter(element, format, unplanned);
  if (!convert && !asSet && format === 'json') return undefined;
  const mayWait = isForeign(element);
  const mayPause = !asSet && !isScalar(element);

  return (value, inspection) => {
    const given = asSet && value instanceof Set ? [...value] : value;
    const sent = format === 'text' ? asList(given) : given;
    if (!Array.isArray(sent)) return value;
    if (mayWait) return convertForeign(sent, convert!, inspection);
    const isAsSent = !convert || (convert === exactNumber && !sent.some((each) => isRounded(each, inspection)));
    const list = isAsSent ? sent : convertEach(sent, convert, inspection, mayPause);
    if (list.length === 0 && sent.length > 0) return undefined;
    return asSet ? new Set(list) : list;
  };
}

function isForeign(plan: ValuePlan): boolean {
  return plan.kind === 'list' ? isForeign(plan.element) : plan.kind === 'pipe' || plan.kind === 'schema';
}

export function convertEach(
  sent: readonly unknown[],
  convert: Convert,
  inspection: Inspection,
  mayPause: boolean,
): unknown[] {
  const list: unknown[] = [];
  for (let index = 0; index < sent.length && !inspection.isFull; index++) {
    if (mayPause && index > 0 && inspection.mayBuildLater && inspection.shouldPause()) {
      buildRest(sent, index, convert, list, inspection);
      break;
    }
    convertElement(sent, index, convert, list, inspection);
  }
  return list;
}

function buildRest(
  sent: readonly unknown[],
  from: number,
  convert: Convert,
  list: unknown[],
  inspection: Inspection,
): void {
  inspection.isHalfBuilt = true;
  void continueInBatches(from, sent.length, inspection, (index, batch) =>
    convertElement(sent, index, convert, list, batch),
  );
}

/** Pipes and schemas may be async or slow, so a long list of them goes on in batches. */
function convertForeign(sent: readonly unknown[], convert: Convert, inspection: Inspection): unknown {
  const list: unknown[] = [];
  const visit = (index: number, batch: Inspection): void => convertElement(sent, index, convert, list, batch);
  for (let index = 0; index < sent.length && !inspection.isFull; index++) {
    if (inspection.shouldPause()) {
      return gatherPending(list, inspection, continueInBatches(index, sent.length, inspection, visit));
    }
    visit(index, inspection);
  }
  return list.length === 0 && sent.length > 0 ? undefined : gatherPending(list, inspection);
}

function convertElement(
  sent: readonly unknown[],
  index: number,
  convert: Convert,
  list: unknown[],
  inspection: Inspection,
): void {
  const { mark } = inspection;
  const element = convert(sent[index], inspection);
  if (inspection.mark > mark) inspection.prefix(mark, `[${index}]`);
  if (element !== undefined || !isBlank(sent[index])) list.push(element);
}

function mapConverter(element: ValuePlan, format: Format, unplanned?: Convert): Convert {
  const convert = compileConverter(element, format, unplanned) ?? ((value) => value);
  return (value, inspection) => {
    // In text, a map with the keys 0, 1, 2… has already been read as a list.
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

function unionConverter(plan: UnionPlan, format: Format): Convert {
  const { discriminator, variants } = plan;
  const keyOf = (name: unknown): unknown => (format === 'text' ? String(name) : name);
  const builders = new Map(variants.map((variant) => [keyOf(variant.name), variantBuilder(plan, variant, format)]));
  const cleaners = new Map<unknown, Convert>(
    variants.map(({ dto }) => [dto.type.prototype, compileBuilder(dto, format)]),
  );

  return (value, inspection) => {
    if (!isObject(value)) return value;
    const clean = cleaners.get(Object.getPrototypeOf(value));
    if (clean) return clean(value, inspection);
    const tag = value[discriminator];
    // A JSON part of a multipart body may have a number or a boolean here.
    const build = builders.get(typeof tag === 'object' || tag === undefined ? tag : keyOf(tag));
    return !build || variants.some(({ dto }) => (value as object) instanceof dto.type)
      ? value
      : build(value, inspection);
  };
}

function variantBuilder(plan: UnionPlan, { name, dto }: UnionPlan['variants'][number], format: Format): Convert {
  const { discriminator, keepsDiscriminator } = plan;
  const build = compileBuilder(dto, format);
  const field = dto.fields.find((each) => each.name === discriminator);
  // The discriminator is kept if the variant requires it, because the variant could never be valid without it.
  if (field?.writable && (keepsDiscriminator || !field.optional)) return build;

  return (value, inspection) => {
    const { [discriminator]: _, ...others } = value as Record<string, unknown>;
    const instance = build(others, inspection) as object;
    if (keepsDiscriminator && !field) Reflect.set(instance, discriminator, name);
    return instance;
  };
}
