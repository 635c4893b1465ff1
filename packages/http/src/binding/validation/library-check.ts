// What the compiler has no plan for is put to class-validator itself.
import type { Class } from '@tramline/core';
import type { ValidationError } from 'class-validator';
import type { FieldPlan, ValuePlan } from '../../compile/input';
import { addRule, classValidator } from '../../decorators/library-internals';
import { MAX_ISSUES } from '../../errors/validation-error';
import { compileCheck } from './check-value';
import type { FieldChecker } from './field-loops';
import { joinPath, type Inspection, type Remark } from './inspection';
import { clipEcho, clipMessage } from './messages';

const ANY_OBJECT: ValuePlan = { kind: 'dto', dto: { type: class {}, name: 'Object', fields: [] } };

/** Checks an instance of any class by that class's rules. */
export function checkByLibrary(instance: object, inspection: Inspection): void {
  if (!inspection.typesOnly)
    inspection.defer(validate(instance, instance, inspection).then((errors) => remarksOf(errors, '')));
}

/** The library checks whole objects, so it is shown a view of the instance whose class has only this field's rules. */
export function delegatedCheck(field: FieldPlan, owner: Class): FieldChecker['check'] {
  const { delegated = [], property, nested, conditions, held, isShapeGuessed } = field;
  const checkType = compileCheck(nested ? ofObjects(held) : held, { label: property, isShapeGuessed });
  const OneField = Object.defineProperty(class {}, 'name', { value: owner.name });
  for (const rule of delegated) addRule({ ...rule, target: OneField });

  return (value, inspection, instance) => {
    const { mark } = inspection;
    if (value != null && !(value instanceof Promise)) checkType?.(value, inspection);
    if (inspection.typesOnly || (nested && inspection.mark > mark)) return;
    const view = Object.create(instance, { constructor: { value: OneField } }) as object;
    inspection.defer(
      validate(view, value, inspection).then(([error]) => {
        if (error) return remarksAbout(error, '');
        const isMissing = nested && value === undefined && conditions.every((holds) => holds(instance, value));
        return isMissing ? [{ path: '', message: `${property} is required` }] : [];
      }),
    );
  };
}

/** The library takes a list, even an empty one, wherever an object belongs. */
function ofObjects(plan: ValuePlan): ValuePlan {
  if ('element' in plan) return { ...plan, element: ofObjects(plan.element) };
  return plan.kind === 'unchecked' ? ANY_OBJECT : plan;
}

async function validate(instance: object, sent: unknown, { subject }: Inspection): Promise<ValidationError[]> {
  try {
    return await classValidator().validate(instance, { whitelist: true, forbidNonWhitelisted: subject.rejectsUnknown });
  } catch (error) {
    // The library reads an object's class from that key.
    if (!hasConstructorKey(sent)) throw error;
    return [{ property: '', constraints: { unknownValue: 'property constructor should not exist' } }];
  }
}

function hasConstructorKey(root: unknown): boolean {
  const values = new Set([root]);
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    if (Object.hasOwn(value, 'constructor')) return true;
    for (const inner of value instanceof Map || value instanceof Set ? value.values() : Object.values(value))
      values.add(inner);
  }
  return false;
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
