import type { TransformFnParams } from 'class-transformer';
import type { FieldPlan, ValuePlan } from '../../compile/input';
import { PLAIN_TO_CLASS } from '../../decorators/library-internals';
import { BadRequestError } from '../../errors/status-errors';
import { isBlank } from '../text/scalars';
import { compileConverter, type Convert, type Format } from './convert-value';
import type { FieldFiller } from './field-loops';
import { compileFits, isScalar } from './scalar-checks';

type Read = NonNullable<FieldFiller['read']>;

const TRANSFORM_OPTIONS: TransformFnParams['options'] = Object.freeze({});

/** How one field gets from what was sent into the instance. */
export function compileFiller(field: FieldPlan, format: Format): FieldFiller {
  const { name, property, hasSetter } = field;
  return { name, property, read: reader(field, format), write: hasSetter ? guardedSetter(field) : undefined };
}

/** A setter runs before the rules do, and trusts its parameter's type. */
function guardedSetter({ name, property, held, nullable }: FieldPlan): FieldFiller['write'] {
  const fits = compileFits(held);
  return (instance, value, inspection) => {
    if (!fits(value) && !(nullable && value === null)) return inspection.add(name, `${property} has the wrong type`);
    try {
      instance[property] = value;
    } catch (error) {
      inspection.refuse(name, `${property} is not valid`, error);
    }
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

export function fieldConverter(name: string, plan: ValuePlan, format: Format): Convert | undefined {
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
      inspection.refuse(name, `${key} is not valid`, error);
    }
    return after ? after(value, inspection) : value;
  };
}
