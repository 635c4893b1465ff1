// A transform may make a DTO instance itself, from whatever the client sent. This file removes the unknown fields of
// such an instance and converts the others, in place.
import type { Class } from '@tramline/core';
import type { DtoPlan, PlanLate } from '../../compile/input';
import type { Convert, Format } from './convert-value';
import type { Fill } from './field-loops';
import { heldConverter } from './fill-field';
import type { Inspection } from './inspection';
import { clipEcho } from './messages';
import { oncePerDto } from './once-per-dto';
import { isObject } from './scalar-checks';

const cleaners = { json: oncePerDto((dto) => cleaner(dto, 'json')), text: oncePerDto((dto) => cleaner(dto, 'text')) };

/** It does not read `instance.constructor`, because a client may have sent a field of that name. */
export function classOfInstance(instance: object): Class | undefined {
  return (Object.getPrototypeOf(instance) as { constructor?: Class } | null)?.constructor;
}

/** Cleans an instance of the DTO, or of a subclass, which has fields of its own. */
export function compileCleaner(dto: DtoPlan, format: Format): Fill {
  const cleanOther = lateCleaner(dto.planLate, format);
  return (instance, inspection) => {
    if (classOfInstance(instance) === dto.type) cleaners[format](dto)(instance, inspection);
    else cleanOther(instance, inspection);
    return instance;
  };
}

/**
 * Cleans an instance of any class. An instance of a class without rules is left as it is, and the check refuses it
 * later.
 */
export function lateCleaner(planLate: PlanLate, format: Format): Convert {
  return (value, inspection) => {
    if (!isObject(value)) return value;
    const type = classOfInstance(value);
    const dto = type && planLate(type);
    return dto ? cleaners[format](dto)(value, inspection) : value;
  };
}

function cleaner({ type, fields, stripped }: DtoPlan, format: Format): Fill {
  const unruled = ownKeysOf(type).filter((key) => !stripped.includes(key));
  const known = new Set([...fields.map(({ property }) => property), ...unruled]);
  const converted = fields
    .filter((field) => field.writable && (field.nested || !field.hasSetter))
    .map((field) => ({ property: field.property, convert: heldConverter(field, format) }));

  return (instance, inspection) => {
    for (const key of Object.keys(instance)) {
      const isUnset = instance[key] === undefined;
      if (!isUnset && known.has(key)) continue;
      if (!isUnset && inspection.subject.rejectsUnknown && !inspection.isFull) refuseUnknown(key, inspection);
      Reflect.deleteProperty(instance, key);
    }
    for (const { property, convert } of converted) {
      const value = instance[property];
      if (convert && value != null) Reflect.set(instance, property, convert(value, inspection));
    }
    return instance;
  };
}

function ownKeysOf(type: Class): string[] {
  try {
    return Object.keys(new type() as object);
  } catch {
    // A class that only transforms make may need arguments.
    return [];
  }
}

export function refuseUnknown(name: string, inspection: Inspection): void {
  inspection.add(clipEcho(name), `property ${clipEcho(name)} should not exist`, 'unknown');
}
