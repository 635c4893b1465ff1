// What the compiler has no plan for is put to class-validator itself.
import type { Class } from '@tramline/core';
import type { ValidationError } from 'class-validator';
import type { FieldPlan } from '../../compile/input';
import { addRule, classValidator } from '../../decorators/library-internals';
import { MAX_ISSUES } from '../../errors/validation-error';
import { compileCheck } from './check-value';
import type { FieldChecker } from './field-loops';
import { joinPath, type Inspection, type Remark } from './inspection';
import { clipEcho, clipMessage } from './messages';

/** Checks an instance of any class by that class's rules. */
export function checkByLibrary(instance: object, inspection: Inspection): void {
  if (!inspection.typesOnly) inspection.defer(validate(instance, inspection).then((errors) => remarksOf(errors, '')));
}

/** The library checks whole objects, so it is shown a view of the instance whose class has only this field's rules. */
export function delegatedCheck(field: FieldPlan, owner: Class): FieldChecker['check'] {
  const { delegated = [], property, nested, conditions, held } = field;
  const checkType = compileCheck(held, { label: property });
  const OneField = Object.defineProperty(class {}, 'name', { value: owner.name });
  for (const rule of delegated) addRule({ ...rule, target: OneField });

  return (value, inspection, instance) => {
    if (value != null && !(value instanceof Promise)) checkType?.(value, inspection);
    if (inspection.typesOnly) return;
    const view = Object.create(instance, { constructor: { value: OneField } }) as object;
    inspection.defer(
      validate(view, inspection).then(([error]) => {
        if (error) return remarksAbout(error, '');
        const isMissing = nested && value === undefined && conditions.every((holds) => holds(instance, value));
        return isMissing ? [{ path: '', message: `${property} is required` }] : [];
      }),
    );
  };
}

function validate(instance: object, { subject }: Inspection): Promise<ValidationError[]> {
  const options = { whitelist: true, forbidNonWhitelisted: subject.rejectsUnknown };
  return new Promise((resolve) => resolve(classValidator().validate(instance, options)));
}

function remarksOf(errors: readonly ValidationError[], path: string): Remark[] {
  return errors.slice(0, MAX_ISSUES).flatMap((error) => {
    const isElement = Array.isArray(error.target) || error.target instanceof Set;
    return remarksAbout(error, joinPath(path, isElement ? `[${error.property}]` : clipEcho(error.property ?? '')));
  });
}

function remarksAbout({ constraints = {}, children = [] }: ValidationError, path: string): Remark[] {
  return [
    ...Object.values(constraints).map((message) => ({ path, message: clipMessage(message) })),
    ...remarksOf(children, path),
  ];
}
