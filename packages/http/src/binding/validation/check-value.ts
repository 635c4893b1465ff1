import type { DtoPlan, UnionPlan, ValuePlan } from '../../compile/input';
import { compileFieldChecker } from './check-field';
import { checkingLoop, type CheckFields } from './field-loops';
import type { Inspection } from './inspection';
import { checkByLibrary } from './library-check';
import { clipEcho } from './messages';
import { oncePerDto } from './once-per-dto';
import { isObject, isScalar, scalarOf, type Scalar } from './scalar-checks';
import { unrolledChecking } from './unrolled-loops';

/** Reports what is wrong with a converted value. */
export type Check = (value: unknown, inspection: Inspection) => void;

/** How messages speak of a value. */
export interface Wording {
  /** Such as `limit` or `each value in tags`. */
  readonly label: string;
  /** `@ValidateNested`'s message, for a value that is neither an object nor an array. */
  readonly notNested?: (value: unknown) => string;
  /** Whether the choice between one object and a list was a guess, which a refusal should own up to. */
  readonly isShapeGuessed?: boolean;
}

const compileFields = oncePerDto(({ type, fields }: DtoPlan): CheckFields => {
  const checkers = fields.map((field) => compileFieldChecker(field, type));
  // A transform may give an instance of a subclass, whose own rules no plan has.
  return unrolledChecking(type, checkers, checkByLibrary) ?? checkingLoop(type, checkers, checkByLibrary);
});

/** Undefined for a type that takes anything, or that was checked as it was converted. */
export function compileCheck(plan: ValuePlan, wording: Wording): Check | undefined {
  if (isScalar(plan)) {
    const { fits, expected, hint } = scalarOf(plan);
    const refuse = refusal(expected, wording, hint);
    return (value, inspection) => void (fits(value) || refuse(value, inspection));
  }
  if (plan.kind === 'list' || plan.kind === 'map') {
    const checkElement = compileCheck(plan.element, {
      notNested: wording.notNested,
      label: `each value in ${wording.label}`,
    });
    if (plan.kind === 'map') return mapCheck(checkElement, refusal('an object', wording));
    return listCheck(
      checkElement,
      plan.asSet === true,
      refusal('a list', wording, wording.isShapeGuessed ? hintAtOne : undefined),
    );
  }
  if (plan.kind !== 'dto' && plan.kind !== 'union') return undefined;

  const checkFields = plan.kind === 'dto' ? compileFields(plan.dto) : unionCheck(plan);
  const refuse = refusal('an object', wording, wording.isShapeGuessed ? hintAtList : undefined);
  return (value, inspection) => (isObject(value) ? checkFields(value, inspection) : refuse(value, inspection));
}

function hintAtList(value: unknown): string | undefined {
  return Array.isArray(value) ? 'a field whose type is erased takes a list only with @IsArray()' : undefined;
}

function hintAtOne(value: unknown): string | undefined {
  return value === null ? undefined : 'with { each: true }, one value is taken only if a @Transform wraps it';
}

function refusal(expected: string, { label, notNested }: Wording, hint?: Scalar['hint']): Check {
  const message = `${label} must be ${expected}`;
  return (value, inspection) => {
    const isList = Array.isArray(value);
    if (notNested && !isList && !isObject(value)) return inspection.add('', notNested(value));
    const why = hint?.(value);
    inspection.add('', `${message}${isList ? ', not a list' : ''}${why ? ` (${why})` : ''}`);
  };
}

function listCheck(checkElement: Check | undefined, isSet: boolean, refuse: Check): Check {
  return (value, inspection) => {
    const list = isSet && value instanceof Set ? [...value] : value;
    if (!Array.isArray(list)) return refuse(value, inspection);
    if (!checkElement) return;
    for (let index = 0; index < list.length && !inspection.isFull; index++) {
      const { mark } = inspection;
      checkElement(list[index], inspection);
      if (inspection.mark > mark) inspection.prefix(mark, `[${index}]`);
    }
  };
}

function mapCheck(checkElement: Check | undefined, refuse: Check): Check {
  return (value, inspection) => {
    if (!(value instanceof Map)) return refuse(value, inspection);
    if (!checkElement) return;
    for (const [key, element] of value) {
      if (inspection.isFull) return;
      const { mark } = inspection;
      checkElement(element, inspection);
      if (inspection.mark > mark) inspection.prefix(mark, clipEcho(String(key)));
    }
  };
}

function unionCheck({ discriminator, variants, fallback }: UnionPlan): CheckFields {
  const dtos = [...variants.map(({ dto }) => dto), ...(fallback ? [fallback] : [])];
  const checks = new Map<unknown, CheckFields>(dtos.map((dto) => [dto.type, compileFields(dto)]));
  const message = `${discriminator} must be one of: ${variants.map(({ name }) => String(name)).join(', ')}`;
  return (instance, inspection) => {
    const check = checks.get(instance.constructor);
    if (check) check(instance, inspection);
    else inspection.add(discriminator, message);
  };
}
