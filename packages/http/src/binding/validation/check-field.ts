import { isThenable, type Class } from '@tramline/core';
import type { FieldPlan } from '../../compile/input';
import { droppingRefusedBlank } from './blank-fields';
import { compileRule } from './check-rule';
import { compileCheck, type Check } from './check-value';
import type { FieldChecker } from './field-loops';
import type { Inspection } from './inspection';
import { renderMessage } from './messages';
import { ROUNDED } from './rounded-integers';
import { compileFits, isScalar, REFUSED, type Predicate } from './scalar-checks';
import { shortcutFor } from './shortcuts';

/** The rules of one field in class-validator's order, and then its type. */
export function compileFieldChecker(field: FieldPlan, dtoClass: Class): FieldChecker {
  const { property, name, skipsAbsent, nullable } = field;
  const checkValue = droppingRefusedBlank(field, fieldCheck(field, dtoClass));
  const check = field.isPromised ? onceResolved(field, checkValue) : checkValue;
  return {
    property,
    skipsAbsent,
    shortcuts: shortcutsOf(field),
    check: (value, inspection, instance) => {
      if (inspection.isFull || value === REFUSED || (nullable && value === null)) return;
      const { mark } = inspection;
      check(value, inspection, instance);
      if (inspection.mark > mark) inspection.prefix(mark, name);
    },
  };
}

function onceResolved({ skipsAbsent, nullable }: FieldPlan, check: FieldChecker['check']): FieldChecker['check'] {
  return (value, inspection, instance) => {
    if (!isThenable(value)) return check(value, inspection, instance);
    const fork = inspection.fork();
    inspection.defer(
      value.then((resolved) => {
        if (!(resolved === undefined ? skipsAbsent : resolved === null && nullable)) check(resolved, fork, instance);
        return inspection.join(fork);
      }),
    );
  };
}

function shortcutsOf({ held, rules, nested, isPromised, isRequiredByType }: FieldPlan): Predicate[] | undefined {
  if (nested || isPromised) return undefined;
  const shortcuts = rules.map(shortcutFor);
  if (isRequiredByType && (held.kind === 'shape' || held.kind === 'unchecked'))
    shortcuts.push((value) => value !== undefined);
  return shortcuts.every((each) => each !== undefined) ? [compileFits(held), ...shortcuts] : undefined;
}

function fieldCheck(field: FieldPlan, dtoClass: Class): FieldChecker['check'] {
  const { property, name, writable, conditions, nested, typedBy, isCollectionGuessed, isRequiredByType } = field;
  const rules = field.rules.map((rule) => compileRule(rule, field));
  const hasUsersRules = field.rules.some(({ origin }) => origin !== 'library');
  const fits = compileFits(field.held);
  // A condition that reads the value may pick one member of a union, such as `string | number`.
  const mayBeUnion = typedBy === 'rules' && conditions.some(({ length }) => length > 1);
  const maxSize = maxSizeOf(field);
  const notNested = (value: unknown): string =>
    renderMessage(nested!.message, { targetName: dtoClass.name, property, object: dtoClass, value, constraints: [] });
  const wording = {
    label: property,
    notNested: nested?.message === undefined ? undefined : notNested,
    context: nested?.context,
    isCollectionGuessed,
  };
  const checkType = compileCheck(field.held, wording, field.late?.planLate);
  const isList = field.held.kind === 'list';
  const contextOfAbsence = [...field.rules, nested].find((each) => each?.context !== undefined)?.context;
  const isMisread = compileMisread(field, fits);

  return (value, inspection, instance) => {
    if (inspection.typesOnly || (conditions.length > 0 && !holds(conditions, instance, value, inspection))) {
      const isInDoubt = mayBeUnion && typeof value !== 'object';
      const isAbsent = value === undefined || (value === null && !field.declared);
      if (checkType && !isAbsent && !isInDoubt) checkTypesOnly(checkType, value, inspection);
      return;
    }
    // The user's constraints do not get a value of the wrong type. They may trust the declared type, and pass the value
    // to a database.
    const isMistyped = hasUsersRules && (value === undefined ? isRequiredByType : !fits(value));
    // A limit on the size of a list is meant to limit the work, so costly rules are skipped for a longer list.
    const isOversized = Array.isArray(value) && value.length > maxSize;
    const { mark } = inspection;
    // For these values the library's message would mislead the client, so our own message replaces it.
    const hasOwnMessage = value === undefined ? writable : isMisread(value, inspection);
    let isRefused = false;
    let isUnexplained = false;
    for (const rule of rules) {
      if (rule.isUsers ? isMistyped || isOversized : isOversized && rule.name === 'arrayUnique') continue;
      const isQuiet = hasOwnMessage && rule.hasLibraryMessage && (rule.each || !isList || value === undefined);
      if (rule.passes(value, inspection, instance, isQuiet ? undefined : mark)) continue;
      isRefused = true;
      isUnexplained ||= isQuiet;
    }
    if (isOversized && isRefused && !isUnexplained) return;
    if (value === undefined) {
      if (isUnexplained || ((nested || isRequiredByType) && !isRefused))
        inspection.add('', `${name} is required`, 'required', contextOfAbsence);
    } else if (nested || isUnexplained || !isRefused) checkType?.(value, inspection);
  };
}

/** Whether the value is a bad date, a repeated name in text, or a number that JSON has rounded. */
function compileMisread({ held }: FieldPlan, fits: Predicate): (value: unknown, inspection: Inspection) => boolean {
  if (isScalar(held)) {
    return (value, { isText }) =>
      value === ROUNDED || (isText && Array.isArray(value)) || (held.kind === 'date' && !fits(value));
  }
  if (held.kind !== 'list' || held.asSet) return () => false;
  return (value) => Array.isArray(value) && (held.element.kind === 'date' ? !fits(value) : value.includes(ROUNDED));
}

/**
 * The lowest limit of `@ArrayMaxSize`. Only a rule with a shortcut counts: it is the library's own, so it surely
 * refuses a longer list.
 */
function maxSizeOf({ rules }: FieldPlan): number {
  const bounds = rules.filter(
    (rule) => rule.name === 'arrayMaxSize' && !rule.each && !rule.validateIf && shortcutFor(rule),
  );
  return Math.min(...bounds.map(({ constraints }) => constraints[0] as number));
}

function holds(conditions: FieldPlan['conditions'], instance: object, value: unknown, inspection: Inspection): boolean {
  try {
    return conditions.every((condition) => condition(instance, value));
  } catch (error) {
    inspection.fault(error);
    return false;
  }
}

function checkTypesOnly(check: Check, value: unknown, inspection: Inspection): void {
  const { typesOnly } = inspection;
  inspection.typesOnly = true;
  check(value, inspection);
  inspection.typesOnly = typesOnly;
}
