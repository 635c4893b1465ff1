import type { Class } from '@tramline/core';
import type { FieldPlan } from '../../compile/input';
import { compileRule } from './check-rule';
import { compileCheck, type Check } from './check-value';
import type { FieldChecker } from './field-loops';
import type { Inspection } from './inspection';
import { delegatedCheck } from './library-check';
import { renderMessage } from './messages';
import { compileFits, type Predicate } from './scalar-checks';
import { shortcutFor } from './shortcuts';

/** The rules of one field in class-validator's order, and then its type. */
export function compileFieldChecker(field: FieldPlan, owner: Class): FieldChecker {
  const { property, name, skipsAbsent, nullable } = field;
  const check = field.delegated ? delegatedCheck(field, owner) : fieldCheck(field, owner);
  return {
    property,
    skipsAbsent,
    shortcuts: shortcutsOf(field),
    check: (value, inspection, instance) => {
      if (inspection.isFull || (nullable && value === null)) return;
      const { mark } = inspection;
      check(value, inspection, instance);
      if (inspection.mark > mark) inspection.prefix(mark, name);
    },
  };
}

function shortcutsOf({ held, rules, nested, delegated }: FieldPlan): Predicate[] | undefined {
  if (nested || delegated) return undefined;
  const shortcuts = rules.map(shortcutFor);
  return shortcuts.every((each) => each !== undefined) ? [compileFits(held), ...shortcuts] : undefined;
}

function fieldCheck(field: FieldPlan, owner: Class): FieldChecker['check'] {
  const { property, conditions, nested, typedBy, isShapeGuessed } = field;
  const rules = field.rules.map((rule) => compileRule(rule, field));
  const hasUsersRules = field.rules.some(({ origin }) => origin !== 'library');
  const fits = compileFits(field.held);
  // A condition that reads the value may pick one member of a union, such as `string | number`.
  const mayBeUnion = typedBy === 'rules' && conditions.some(({ length }) => length > 1);
  const maxSize = maxSizeOf(field);
  const notNested = (value: unknown): string =>
    renderMessage(nested!.message, { targetName: owner.name, property, object: owner, value, constraints: [] });
  const checkType = compileCheck(field.held, { label: property, notNested: nested && notNested, isShapeGuessed });

  return (value, inspection, instance) => {
    if (inspection.typesOnly || (conditions.length > 0 && !holds(conditions, instance, value, inspection))) {
      const isInDoubt = mayBeUnion && typeof value !== 'object';
      if (checkType && value != null && !isInDoubt) checkTypesOnly(checkType, value, inspection);
      return;
    }
    // The user's constraints may trust the declared type, and pass the value to a database.
    const isMistyped = hasUsersRules && value !== undefined && !fits(value);
    // A bound on the size is there to bound the work.
    const isOversized = Array.isArray(value) && value.length > maxSize;
    const { mark } = inspection;
    let isRefused = false;
    for (const rule of rules) {
      if (rule.isUsers ? isMistyped || isOversized : isOversized && rule.name === 'arrayUnique') continue;
      if (!rule.passes(value, inspection, instance, mark)) isRefused = true;
    }
    if (isOversized && isRefused) return;
    if (value === undefined) {
      if (nested && !isRefused) inspection.add('', `${property} is required`);
    } else if (nested || !isRefused) checkType?.(value, inspection);
  };
}

/** Only the library's own rule has a shortcut, and that one surely refuses a longer list. */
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
