import type { TransformFnParams } from 'class-transformer';
import type { DtoPlan, FieldPlan, ValuePlan } from '../../compile/input';
import { PLAIN_TO_CLASS } from '../../decorators/library-internals';
import { BadRequestError } from '../../errors/status-errors';
import { isBlank } from '../text/scalars';
import { compileConverter, type Convert, type Format } from './convert-value';
import { fillingLoop, type FieldFiller, type Fill } from './field-loops';
import { clipEcho } from './messages';
import { oncePerDto } from './once-per-dto';
import { isObject, isScalar } from './scalar-checks';
import { unrolledFilling } from './unrolled-loops';
import { unsetKeysOf } from './unset-keys';

type Read = NonNullable<FieldFiller['read']>;

const TRANSFORM_OPTIONS: TransformFnParams['options'] = Object.freeze({});
const builders = { json: oncePerDto((dto) => builder(dto, 'json')), text: oncePerDto((dto) => builder(dto, 'text')) };

/** What `plainToInstance` does, for the fields that have rules: the others are never copied. */
export function compileBuilder(dto: DtoPlan, format: Format): Convert {
  return builders[format](dto);
}

function builder({ type, fields }: DtoPlan, format: Format): Convert {
  const writable = fields.filter((field) => field.writable);
  const known = new Set(writable.map(({ name }) => name));
  const fillers = writable.map((field) => ({
    name: field.name,
    property: field.property,
    read: reader(field, format),
  }));
  const filling = { type, fillers, ...unsetKeysOf(type) };
  const fill: Fill = unrolledFilling(filling) ?? fillingLoop(filling);

  return (value, inspection) => {
    if (!isObject(value)) return value;
    if (inspection.subject.rejectsUnknown && !(value instanceof type)) {
      for (const name in value) {
        if (inspection.isFull) break;
        if (!known.has(name)) inspection.add(clipEcho(name), `property ${clipEcho(name)} should not exist`);
      }
    }
    return fill(value, inspection);
  };
}

function reader(field: FieldPlan, format: Format): Read | undefined {
  const { name, transforms, value } = field;
  const read = transforms.length > 0 ? transformingReader(field, format) : fieldConverter(name, value, format);
  if (!(name in Object.prototype)) return read;

  // Every object seems to have been sent with a field called valueOf.
  return (sent, inspection, plain) => {
    const own = Object.hasOwn(plain, name) ? sent : undefined;
    return read ? read(own, inspection, plain) : own;
  };
}

function fieldConverter(name: string, plan: ValuePlan, format: Format): Convert | undefined {
  const convert = compileConverter(plan, format);
  if (!convert || isScalar(plan)) return convert;

  return (sent, inspection) => {
    if (sent === undefined) return undefined;
    const { mark, subject } = inspection;
    // Our own parsers have seen to this, but the body may come from another's.
    if (++inspection.depth > subject.maxDepth) {
      throw new BadRequestError(`The ${subject.in} is nested more than ${subject.maxDepth} levels deep.`);
    }
    const converted = convert(sent, inspection);
    inspection.depth--;
    if (inspection.mark > mark) inspection.prefix(mark, name);
    return converted;
  };
}

/** A transform is given what class-transformer would give it: the value as sent, unless `@Type` has converted it. */
function transformingReader(field: FieldPlan, format: Format): Read {
  const { name, property: key, transforms, exposed, typedBy, value: plan, held } = field;
  const before = typedBy === 'decorator' ? fieldConverter(name, plan, format) : undefined;
  const after = fieldConverter(name, held, format);
  const dropsBlank = format === 'text' && plan.kind !== 'string' && plan.kind !== 'unchecked';

  return (sent, inspection, obj) => {
    let value = dropsBlank && isBlank(sent) ? undefined : sent;
    if (value === undefined && !exposed) return undefined;
    const isUnsplit = plan.kind === 'list' && typeof value === 'string';
    if (before && !isUnsplit) value = before(value, inspection);
    try {
      for (const transform of transforms) {
        value = transform({ value, key, obj, type: PLAIN_TO_CLASS, options: TRANSFORM_OPTIONS });
      }
    } catch (error) {
      inspection.fault(error);
    }
    return after ? after(value, inspection) : value;
  };
}
