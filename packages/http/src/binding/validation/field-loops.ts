// The two loops over a DTO's fields. unrolled-loops.ts does the same faster, where code may be generated.
import type { Class } from '@tramline/core';
import type { Inspection } from './inspection';
import type { Predicate } from './scalar-checks';
import type { Instance, UnsetKeys } from './unset-keys';

export interface FieldFiller {
  /** The field's name in the request. */
  readonly name: string;
  readonly property: string;
  /** Undefined if the value is taken as it was sent. */
  readonly read: ((sent: unknown, inspection: Inspection, plain: Instance) => unknown) | undefined;
  /** Undefined if the value is simply assigned. */
  readonly write: ((instance: Instance, value: unknown, inspection: Inspection) => void) | undefined;
}

export interface Filling extends UnsetKeys {
  readonly type: Class;
  readonly fillers: readonly FieldFiller[];
}

export interface FieldChecker {
  readonly property: string;
  readonly skipsAbsent: boolean;
  /** If the value passes all of these, `check` would find nothing. Undefined if only `check` can tell. */
  readonly shortcuts: readonly Predicate[] | undefined;
  readonly check: (value: unknown, inspection: Inspection, instance: Instance) => void;
}

export type Fill = (plain: Instance, inspection: Inspection) => Instance;
export type CheckFields = (instance: Instance, inspection: Inspection) => void;

export function fillingLoop({ type, fillers, unsetKeys, withoutUnset }: Filling): Fill {
  return (plain, inspection) => {
    const instance = new type() as Instance;
    for (const { name, property, read, write } of fillers) {
      const value = read ? read(plain[name], inspection, plain) : plain[name];
      if (value === undefined) continue;
      if (write) write(instance, value, inspection);
      else instance[property] = value;
    }
    return unsetKeys.some((key) => instance[key] === undefined) ? withoutUnset(instance) : instance;
  };
}

export function checkingLoop(type: Class, checkers: readonly FieldChecker[], checkSubclass: CheckFields): CheckFields {
  return (instance, inspection) => {
    if (instance.constructor !== type && instance instanceof type) return checkSubclass(instance, inspection);
    for (const { property, skipsAbsent, shortcuts, check } of checkers) {
      const value = instance[property];
      if (skipsAbsent && value === undefined) continue;
      if (!shortcuts?.every((accepts) => accepts(value))) check(value, inspection, instance);
    }
  };
}
