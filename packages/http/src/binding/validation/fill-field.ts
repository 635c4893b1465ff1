import { isThenable, type Class } from '@tramline/core';
import type { TransformFnParams } from 'class-transformer';
import type { DtoPlan, FieldPlan, LatePlan, ValuePlan } from '../../compile/input';
import { PLAIN_TO_CLASS } from '../../libraries/library-internals';
import { isBlank } from '../text/scalars';
import { lateCleaner } from './clean-instance';
import { withoutRefusedBlank } from './blank-fields';
import { compileConverter, type Convert, type Format } from './convert-value';
import type { FieldFiller } from './field-loops';
import { assertDepth } from './inspection';
import { TOO_LARGE, holdsRounded } from './rounded-integers';
import { compileFits, isScalar, REFUSED } from './scalar-checks';

type Read = NonNullable<FieldFiller['read']>;

const TRANSFORM_OPTIONS: TransformFnParams['options'] = Object.freeze({});

/** How one field gets from what was sent into the instance. */
export function compileFiller(field: FieldPlan, format: Format): FieldFiller {
  const { name, property, hasSetter, transforms } = field;
  const plainRead = format === 'text' ? withoutRefusedBlank(field, reader(field, format)) : reader(field, format);
  const isSeenAtOnce = (hasSetter || transforms.length > 0) && !isScalar(field.value);
  const read = plainRead && isSeenAtOnce ? buildingWhole(plainRead) : plainRead;
  return { name, property, read, write: hasSetter ? guardedSetter(field) : undefined };
}

/** A transform or a setter must not be given a list that is half built. */
function buildingWhole(read: Read): Read {
  return (sent, inspection, plain) => {
    const { mayBuildLater } = inspection;
    inspection.mayBuildLater = false;
    const value = read(sent, inspection, plain);
    inspection.mayBuildLater = mayBuildLater;
    return value;
  };
}

/** A setter runs before the rules do, and trusts its parameter's type. */
function guardedSetter({ name, property, held, nullable }: FieldPlan): FieldFiller['write'] {
  const fits = compileFits(held);
  return (instance, value, inspection) => {
    if (value === REFUSED) return;
    if (!fits(value) && !(nullable && value === null))
      return inspection.add(name, `${property} has the wrong type`, 'type');
    try {
      instance[property] = value;
    } catch (error) {
      inspection.refuse(name, `${property} is not valid`, error);
    }
  };
}

function reader(field: FieldPlan, format: Format): Read | undefined {
  const { name, transforms } = field;
  const read = transforms.length > 0 ? transformingReader(field, format) : typedReader(field, format);
  if (!(name in Object.prototype)) return read;

  // Every object inherits members such as `valueOf`. A field of such a name counts as sent only if it is an own key.
  return (sent, inspection, plain) => {
    const own = Object.hasOwn(plain, name) ? sent : undefined;
    return read ? read(own, inspection, plain) : own;
  };
}

/** Converts what was sent to the field's type, or to the class that its `@Type` function names for this object. */
function typedReader({ name, property, value: plan, late }: FieldPlan, format: Format): Read | undefined {
  const convert = fieldConverter(name, plan, format);
  if (!late?.classOf) return convert;
  const converters = new WeakMap<DtoPlan, Convert | undefined>();

  return (sent, inspection, plain) => {
    if (sent === undefined) return undefined;
    let dto: DtoPlan | undefined;
    try {
      dto = namedDto(late, plain);
    } catch (error) {
      inspection.refuse(name, `${property} is not valid`, error);
    }
    if (!dto) return convert ? convert(sent, inspection) : sent;
    if (!converters.has(dto)) converters.set(dto, fieldConverter(name, holding(plan, dto), format));
    return converters.get(dto)!(sent, inspection);
  };
}

function namedDto({ classOf, planLate }: LatePlan, plain: object): DtoPlan | undefined {
  const type = classOf!(plain);
  return typeof type === 'function' && type.prototype ? planLate(type as Class) : undefined;
}

function holding(plan: ValuePlan, dto: DtoPlan): ValuePlan {
  return 'element' in plan ? { ...plan, element: holding(plan.element, dto) } : { kind: 'dto', dto };
}

/** Converts what a transform has made to the type that the field holds. */
export function heldConverter({ name, held, late, isPromised }: FieldPlan, format: Format): Convert | undefined {
  const convert = fieldConverter(name, held, format, late && lateCleaner(late.planLate, format));
  if (!convert || !isPromised) return convert;

  return (value, inspection) => {
    if (!isThenable(value)) return convert(value, inspection);
    const fork = inspection.fork();
    const converted = Promise.resolve(value).then((resolved) => convert(resolved, fork));
    // The check reports a rejection.
    inspection.defer(
      converted.then(
        () => inspection.join(fork),
        () => [],
      ),
    );
    return converted;
  };
}

function fieldConverter(name: string, plan: ValuePlan, format: Format, unplanned?: Convert): Convert | undefined {
  const convert = compileConverter(plan, format, unplanned);
  if (!convert || isScalar(plan)) return convert;
  // A shape counts its own levels.
  const levels = plan.kind === 'shape' ? 0 : 1;

  return (sent, inspection) => {
    if (sent === undefined) return undefined;
    const { mark } = inspection;
    assertDepth((inspection.depth += levels), inspection.subject);
    const converted = convert(sent, inspection);
    inspection.depth -= levels;
    if (inspection.mark > mark) inspection.prefix(mark, name);
    return converted;
  };
}

/** A transform is given what class-transformer would give it: the value as sent, unless `@Type` has converted it. */
function transformingReader(field: FieldPlan, format: Format): Read {
  const { name, property: key, transforms, exposed, typedBy, value: plan, held } = field;
  const before = typedBy === 'decorator' ? typedReader(field, format) : undefined;
  const after = heldConverter(field, format);
  const takesAnything = ('element' in held ? held.element : held).kind === 'unchecked';
  const dropsBlank = format === 'text' && plan.kind !== 'string' && plan.kind !== 'unchecked';

  return (sent, inspection, obj) => {
    let value = dropsBlank && isBlank(sent) ? undefined : sent;
    if (value === undefined && !exposed) return undefined;
    const isUnsplit = plan.kind === 'list' && typeof value === 'string';
    const isInexact = holdsRounded(value, inspection);
    if (before && !isUnsplit && !isInexact) value = before(value, inspection, obj);
    try {
      for (const transform of transforms) {
        value = transform({ value, key, obj, type: PLAIN_TO_CLASS, options: TRANSFORM_OPTIONS });
      }
    } catch (error) {
      inspection.refuse(name, `${key} is not valid`, error);
    }
    if (isInexact && value !== sent && !(takesAnything && holdsRounded(value, inspection))) {
      inspection.add(name, `${name} is too large: ${TOO_LARGE}. Send it as a string`, 'isInt');
    }
    // A refused request never reads the promise, and a rejection that nobody reads ends the process.
    if (value instanceof Promise) value.catch(() => {});
    return after ? after(value, inspection) : value;
  };
}
