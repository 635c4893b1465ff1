import type { DtoPlan, PlanLate, UnionPlan, ValuePlan } from '../../compile/input';
import { classOfInstance } from './clean-instance';
import { continueInBatches } from './batches';
import { compileFieldChecker } from './check-field';
import { checkingLoop, type CheckFields } from './field-loops';
import type { Inspection } from './inspection';
import { clipEcho } from './messages';
import { oncePerDto } from './once-per-dto';
import { isObject, isScalar, scalarOf, type Scalar } from './scalar-checks';
import { unrolledChecking } from './unrolled-loops';

/** Reports what is wrong with a converted value. */
export type Check = (value: unknown, inspection: Inspection) => void;

/** The words that messages use for a value. */
export interface Wording {
  /** Such as `limit` or `each value in tags`. */
  readonly label: string;
  /** `@ValidateNested`'s message, for a value that is neither an object nor an array. */
  readonly notNested?: (value: unknown) => string;
  /** `@ValidateNested`'s option of that name. */
  readonly context?: unknown;
  /** Whether it was only guessed that the field holds one object, or a list. A refusal then says so. */
  readonly isCollectionGuessed?: boolean;
}

export const compileFields = oncePerDto(({ type, fields, planLate }: DtoPlan): CheckFields => {
  const checkers = fields.map((field) => compileFieldChecker(field, type));
  // A transform may give an instance of a subclass, which has rules of its own.
  const checkSubclass = lateCheck(planLate);
  return unrolledChecking(type, checkers, checkSubclass) ?? checkingLoop(type, checkers, checkSubclass);
});

/** Checks an instance of any class by that class's rules. */
function lateCheck(planLate: PlanLate): CheckFields {
  return (instance, inspection) => {
    const type = classOfInstance(instance);
    const dto = type && instance.constructor === type && planLate(type);
    if (dto) compileFields(dto)(instance, inspection);
    else if (!inspection.typesOnly)
      inspection.add('', 'the object is of no kind that this field takes', 'unknownValue');
  };
}

/**
 * Undefined for a type that takes anything, or that was checked as it was converted. With `planLate`, a
 * value that the plan has no type for is checked by its own class.
 */
export function compileCheck(plan: ValuePlan, wording: Wording, planLate?: PlanLate): Check | undefined {
  if (isScalar(plan)) {
    const { fits, expected, rule, hint } = scalarOf(plan);
    const refuse = refusal(expected, rule, wording, hint);
    return (value, inspection) => void (fits(value) || refuse(value, inspection));
  }
  if (plan.kind === 'list' || plan.kind === 'map') {
    const checkElement = compileCheck(
      plan.element,
      {
        notNested: wording.notNested,
        context: wording.context,
        label: `each value in ${wording.label}`,
      },
      planLate,
    );
    if (plan.kind === 'map') return mapCheck(checkElement, refusal('an object', 'isObject', wording));
    return listCheck(
      checkElement,
      plan.asSet === true,
      refusal('a list', 'isArray', wording, wording.isCollectionGuessed ? hintAtOne : undefined),
    );
  }
  const checkFields =
    plan.kind === 'dto'
      ? compileFields(plan.dto)
      : plan.kind === 'union'
        ? unionCheck(plan)
        : planLate && lateCheck(planLate);
  if (!checkFields) return undefined;
  const refuse = refusal('an object', 'isObject', wording, wording.isCollectionGuessed ? hintAtList : undefined);
  return (value, inspection) => (isObject(value) ? checkFields(value, inspection) : refuse(value, inspection));
}

function hintAtList(value: unknown): string | undefined {
  return Array.isArray(value) ? 'a field whose type is erased takes a list only with @IsArray()' : undefined;
}

function hintAtOne(value: unknown): string | undefined {
  return value === null ? undefined : 'with { each: true }, one value is taken only if a @Transform wraps it';
}

function refusal(expected: string, rule: string, { label, notNested, context }: Wording, hint?: Scalar['hint']): Check {
  const message = `${label} must be ${expected}`;
  return (value, inspection) => {
    const isList = Array.isArray(value);
    if (notNested && !isList && !isObject(value))
      return inspection.add('', notNested(value), 'nestedValidation', context);
    const why = hint?.(value);
    inspection.add('', `${message}${isList ? ', not a list' : ''}${why ? ` (${why})` : ''}`, rule, context);
  };
}

function listCheck(checkElement: Check | undefined, isSet: boolean, refuse: Check): Check {
  return (value, inspection) => {
    const list = isSet && value instanceof Set ? [...value] : value;
    if (!Array.isArray(list)) return refuse(value, inspection);
    if (!checkElement) return;
    for (let index = 0; index < list.length && !inspection.isFull; index++) {
      if (inspection.shouldPause()) return checkRest(list, index, checkElement, inspection, stepOfIndex);
      const { mark } = inspection;
      checkElement(list[index], inspection);
      if (inspection.mark > mark) inspection.prefix(mark, stepOfIndex(index));
    }
  };
}

function stepOfIndex(index: number): string {
  return `[${index}]`;
}

function mapCheck(checkElement: Check | undefined, refuse: Check): Check {
  return (value, inspection) => {
    if (!(value instanceof Map)) return refuse(value, inspection);
    if (!checkElement) return;
    let index = 0;
    for (const [key, element] of value) {
      if (inspection.isFull) return;
      if (inspection.shouldPause()) {
        const keys = [...value.keys()];
        return checkRest([...value.values()], index, checkElement, inspection, (at) => clipEcho(String(keys[at])));
      }
      const { mark } = inspection;
      checkElement(element, inspection);
      if (inspection.mark > mark) inspection.prefix(mark, clipEcho(String(key)));
      index++;
    }
  };
}

function checkRest(
  elements: readonly unknown[],
  from: number,
  check: Check,
  inspection: Inspection,
  stepOf: (index: number) => string,
): void {
  void continueInBatches(from, elements.length, inspection, (index, batch) => {
    const { mark } = batch;
    check(elements[index], batch);
    if (batch.mark > mark) batch.prefix(mark, stepOf(index));
  });
}

function unionCheck({ discriminator, variants }: UnionPlan): CheckFields {
  const checks = new Map<unknown, CheckFields>(variants.map(({ dto }) => [dto.type, compileFields(dto)]));
  const message = `${discriminator} must be one of: ${variants.map(({ name }) => String(name)).join(', ')}`;
  return (instance, inspection) => {
    const check = checks.get(instance.constructor);
    if (check) check(instance, inspection);
    else inspection.add(discriminator, message, 'isIn');
  };
}
