// The loops of field-loops.ts, generated as code for one DTO. A loop that all DTOs share sees many classes and
// functions, so V8 must look each one up. A generated line sees only one, so V8 inlines it. bench/validation.js
// measures both. Only the names of fields enter the source, as JSON strings. Everything else is passed in.
import type { Class } from '@tramline/core';
import type { CheckFields, FieldChecker, Fill, Filling } from './field-loops';

const quote = JSON.stringify;

/** Undefined where code generation is switched off. */
export function unrolledFilling({ type, fillers, unsetKeys, withoutUnset }: Filling): Fill | undefined {
  return generate((refer) => {
    const lines = fillers.map(({ name, property, read, write }) => {
      const sent = `plain[${quote(name)}]`;
      const value = read ? `${refer(read)}(${sent}, inspection, plain)` : sent;
      const assign = write ? `${refer(write)}(instance, value, inspection)` : `instance[${quote(property)}] = value`;
      return `if ((value = ${value}) !== undefined) ${assign};`;
    });
    const hasUnset = unsetKeys.map((key) => `instance[${quote(key)}] === undefined`).join(' || ') || 'false';
    return `function fill(plain, inspection) {
      const instance = new ${refer(type)}();
      let value;
      ${lines.join('\n')}
      return ${hasUnset} ? ${refer(withoutUnset)}(instance) : instance;
    }`;
  });
}

/** Undefined where code generation is switched off. */
export function unrolledChecking(
  type: Class,
  checkers: readonly FieldChecker[],
  checkSubclass: CheckFields,
): CheckFields | undefined {
  return generate((refer) => {
    const lines = checkers.map(({ property, skipsAbsent, shortcuts, check }) => {
      const isAccepted = shortcuts?.map((accepts) => `${refer(accepts)}(value)`).join(' && ') ?? 'false';
      return `value = instance[${quote(property)}];
        if (${skipsAbsent ? 'value !== undefined && ' : ''}!(${isAccepted})) ${refer(check)}(value, inspection, instance);`;
    });
    return `function check(instance, inspection) {
      if (instance.constructor !== ${refer(type)} && instance instanceof ${refer(type)}) {
        return ${refer(checkSubclass)}(instance, inspection);
      }
      let value;
      ${lines.join('\n')}
    }`;
  });
}

/** `refer` gives the name of a constant that holds its argument. */
function generate<Made>(write: (refer: (value: unknown) => string) => string): Made | undefined {
  const values: unknown[] = [];
  const source = write((value) => `$${values.push(value) - 1}`);
  const constants = values.map((_, index) => `const $${index} = values[${index}];`).join(' ');
  try {
    return new Function('values', `'use strict'; ${constants} return ${source}`)(values) as Made;
  } catch (error) {
    if ((error as Error).name === 'EvalError') return undefined;
    throw error;
  }
}
