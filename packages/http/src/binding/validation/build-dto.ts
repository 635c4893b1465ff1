import type { DtoPlan } from '../../compile/input';
import { compileCleaner, refuseUnknown } from './clean-instance';
import type { Convert, Format } from './convert-value';
import { fillingLoop, type Fill } from './field-loops';
import { compileFiller } from './fill-field';
import { oncePerDto } from './once-per-dto';
import { isObject } from './scalar-checks';
import { unrolledFilling } from './unrolled-loops';
import { unsetKeysOf } from './unset-keys';

const builders = { json: oncePerDto((dto) => builder(dto, 'json')), text: oncePerDto((dto) => builder(dto, 'text')) };

/** What `plainToInstance` does, for the fields that have rules: the others are never copied. */
export function compileBuilder(dto: DtoPlan, format: Format): Convert {
  return builders[format](dto);
}

function builder(dto: DtoPlan, format: Format): Convert {
  const { type, fields } = dto;
  const writable = fields.filter((field) => field.writable);
  const known = new Set(writable.map(({ name }) => name));
  const fillers = writable.map((field) => compileFiller(field, format));
  const filling = { type, fillers, ...unsetKeysOf(type) };
  const fill: Fill = unrolledFilling(filling) ?? fillingLoop(filling);
  const isClass = type !== Object;
  const clean = compileCleaner(dto, format);

  return (value, inspection) => {
    if (!isObject(value)) return value;
    if (isClass && (value as object) instanceof type) return clean(value, inspection);
    if (inspection.subject.rejectsUnknown) {
      for (const name in value) {
        if (inspection.isFull) break;
        if (!known.has(name)) refuseUnknown(name, inspection);
      }
    }
    return fill(value, inspection);
  };
}
