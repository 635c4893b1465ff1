import type { Class } from '@tramline/core';
import type { DtoPlan, FieldPlan } from '../../compile/input';
import type { Convert, Format } from './convert-value';
import { fillingLoop, type Fill } from './field-loops';
import { compileFiller, fieldConverter } from './fill-field';
import type { Inspection } from './inspection';
import { clipEcho } from './messages';
import { oncePerDto } from './once-per-dto';
import { isObject } from './scalar-checks';
import { unrolledFilling } from './unrolled-loops';
import { unsetKeysOf } from './unset-keys';

const builders = { json: oncePerDto((dto) => builder(dto, 'json')), text: oncePerDto((dto) => builder(dto, 'text')) };

/** What `plainToInstance` does, for the fields that have rules: the others are never copied. */
export function compileBuilder(dto: DtoPlan, format: Format): Convert {
  return builders[format](dto);
}

function builder({ type, fields }: DtoPlan, format: Format): Convert {
  const writable = fields.filter((field) => field.writable);
  const known = new Set(writable.map(({ name }) => name));
  const fillers = writable.map((field) => compileFiller(field, format));
  const filling = { type, fillers, ...unsetKeysOf(type) };
  const fill: Fill = unrolledFilling(filling) ?? fillingLoop(filling);
  const adopt = adopter(type, fields, format);

  return (value, inspection) => {
    if (!isObject(value)) return value;
    if ((value as object) instanceof type) return adopt(value, inspection);
    if (inspection.subject.rejectsUnknown) {
      for (const name in value) {
        if (inspection.isFull) break;
        if (!known.has(name)) refuseUnknown(name, inspection);
      }
    }
    return fill(value, inspection);
  };
}

/** A transform may make the instance itself, with whatever the client sent. It is tidied in place. */
function adopter(type: Class, fields: readonly FieldPlan[], format: Format): Fill {
  const known = new Set([...fields.map(({ property }) => property), ...Object.keys(new type() as object)]);
  const nested = fields
    .filter((field) => field.nested && field.writable)
    .map(({ name, property, held }) => ({ property, convert: fieldConverter(name, held, format) }));

  return (instance, inspection) => {
    // A subclass has fields of its own. class-validator checks it, and strips it.
    const isExact = Object.getPrototypeOf(instance) === type.prototype;
    for (const key of Object.keys(instance)) {
      const isUnknown = isExact && !known.has(key);
      if (isUnknown && inspection.subject.rejectsUnknown && !inspection.isFull) refuseUnknown(key, inspection);
      if (isUnknown || instance[key] === undefined) Reflect.deleteProperty(instance, key);
    }
    for (const { property, convert } of isExact ? nested : []) {
      const value = instance[property];
      if (convert && value != null) Reflect.set(instance, property, convert(value, inspection));
    }
    return instance;
  };
}

function refuseUnknown(name: string, inspection: Inspection): void {
  inspection.add(clipEcho(name), `property ${clipEcho(name)} should not exist`);
}
