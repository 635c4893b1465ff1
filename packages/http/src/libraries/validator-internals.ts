// All that Tramline knows of class-validator beyond its public API.
import { lineage, type AbstractClass, type Class } from '@tramline/core';
import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import { isLibraryWrapper, nameIfOptional } from './validator-builds';
import { adaptStorage } from './validator-versions';

export { isLibraryWrapper };

/** The values of `RuleMetadata.type`. */
export const RuleType = {
  constraint: 'customValidation',
  defined: 'isDefined',
  nested: 'nestedValidation',
  condition: 'conditionalValidation',
  allow: 'whitelistValidation',
} as const;

/** The type of `@ValidatePromise`, which changes when the other rules run. */
export const PROMISE_RULE = 'promiseValidation';

/** One of class-validator's decorators on one property. */
export interface RuleMetadata {
  readonly type: string;
  readonly name?: string;
  readonly target: object;
  readonly propertyName: string;
  /** The decorator's arguments. For a condition, its function. */
  readonly constraints?: readonly unknown[];
  readonly constraintCls?: Class<ValidatorConstraintInterface>;
  readonly each?: boolean;
  readonly groups?: readonly string[];
  readonly always?: boolean;
  readonly context?: unknown;
  readonly message?: string | ((args: ValidationArguments) => string);
  readonly validateIf?: (object: object, value: unknown) => boolean;
}

interface ValidatorStorage {
  readonly validationMetadatas: Map<object, RuleMetadata[]>;
  addValidationMetadata(rule: RuleMetadata): void;
  getTargetValidatorConstraints(type: object | undefined): { name?: string }[];
}

let validator: typeof import('class-validator') | undefined;

/** Loaded on first use: it takes longer than the rest of a small app's boot. */
export function classValidator(): typeof import('class-validator') {
  return (validator ??= require('class-validator') as typeof import('class-validator'));
}

function validatorStorage(): ValidatorStorage {
  return adaptStorage(classValidator().getMetadataStorage()) as ValidatorStorage;
}

/**
 * The library keeps its storage in a global. If that is missing, there are no rules, and the library need not be
 * loaded.
 */
export function hasRules(type: AbstractClass): boolean {
  return 'classValidatorMetadataStorage' in globalThis && rulesOf(type).length > 0;
}

/** The rules that were put on this very class. */
export function ownRulesOf(type: object): readonly RuleMetadata[] {
  const rules = validatorStorage().validationMetadatas.get(type) ?? [];
  rules.forEach(nameIfOptional);
  return rules;
}

/** The rules that the library applies to a class, in its order. Its own look-up would scan every class in the process. */
export function rulesOf(type: AbstractClass): RuleMetadata[] {
  const lists = lineage(type).map(ownRulesOf);
  const own = lists.pop()!;
  const isReplaced = (rule: RuleMetadata): boolean =>
    own.some((each) => each.propertyName === rule.propertyName && each.type === rule.type);
  return [...own, ...lists.flat().filter((rule) => !isReplaced(rule))];
}

export function addRule(rule: RuleMetadata): void {
  validatorStorage().addValidationMetadata(rule);
}

/** The name under which the library reports a rule's failure. Undefined if its class lacks `@ValidatorConstraint`. */
export function constraintName(rule: RuleMetadata): string | undefined {
  const [constraint] = validatorStorage().getTargetValidatorConstraints(rule.constraintCls);
  return constraint && (constraint.name || rule.type);
}

let libraryNames: ReadonlySet<unknown> | undefined;

/** Whether it is one of the library's own constraints. The library exports each one's name as a constant. */
export function isLibraryRule({ name, constraintCls }: RuleMetadata): boolean {
  libraryNames ??= new Set(Object.values(classValidator()));
  return name !== undefined && libraryNames.has(name) && constraintCls !== undefined && isLibraryWrapper(constraintCls);
}

const DECORATORS: Readonly<Record<string, string>> = {
  [RuleType.nested]: 'ValidateNested',
  [RuleType.condition]: 'ValidateIf',
  [RuleType.allow]: 'Allow',
  [PROMISE_RULE]: 'ValidatePromise',
  isLength: 'Length',
  isPartial: 'IsOptional',
};

/** As the user wrote it, such as `@IsUUID`. */
export function decoratorName(rule: RuleMetadata): string {
  const name = rule.name ?? constraintName(rule) ?? rule.type;
  const isDecorator = (key: string): boolean => /^[A-Z]/.test(key) && key.toLowerCase() === name.toLowerCase();
  return `@${DECORATORS[name] ?? Object.keys(classValidator()).find(isDecorator) ?? name}`;
}

type ConstraintClass = Class<ValidatorConstraintInterface>;

const builtInConstraints = new Map<string, ConstraintClass | undefined>();

/**
 * Whether a constraint is the library's own, and not a user's that has the same name. The library makes a new class for
 * each use of a decorator, so this compares the default message with that of a rule which the library has just made.
 */
export function isBuiltInConstraint(rule: {
  readonly name: string;
  readonly constraint: ConstraintClass;
  readonly constraints: readonly unknown[];
}): boolean {
  const { name, constraint, constraints } = rule;
  const messageOf = (type: ConstraintClass | undefined): string | undefined =>
    type && new type().defaultMessage?.({ constraints } as ValidationArguments);
  try {
    if (!builtInConstraints.has(name)) builtInConstraints.set(name, makeBuiltInConstraint(name));
    const expected = messageOf(builtInConstraints.get(name));
    // The option `each` puts words in front of the message.
    return !!expected && messageOf(constraint)?.endsWith(expected) === true;
  } catch {
    return false;
  }
}

function makeBuiltInConstraint(name: string): ConstraintClass | undefined {
  class Sample {}
  const exportedName = DECORATORS[name] ?? name.charAt(0).toUpperCase() + name.slice(1);
  const decorator = Reflect.get(classValidator(), exportedName) as (argument: object) => PropertyDecorator;
  // `@IsEnum` needs an object, and the other decorators do not check their arguments.
  decorator({})(Sample.prototype, 'field');
  const [rule] = ownRulesOf(Sample);
  // Tools that list all classes in the storage must not find this one.
  validatorStorage().validationMetadatas.delete(Sample);
  return rule?.constraintCls;
}

const NOT_ABOUT_TEXT =
  /^(array.*|(not)?equals|m(in|ax)(Date)?|is(Defined|(Not)?(Empty|In)|Enum|Array|(NotEmpty)?Object|Instance|Boolean|Date|Int|Number|Positive|Negative|DivisibleBy|L(at|ong)itude))$/i;

/** Whether one of the library's rules takes only strings, as most do. */
export function isTextRule(name: string): boolean {
  return !NOT_ABOUT_TEXT.test(name);
}

/**
 * The function given to `@ArrayUnique`, if any. The library keeps it in a closure, so this catches it when it is passed
 * to `map`.
 */
export function identifierOf(arrayUnique: ValidatorConstraintInterface): ((element: unknown) => unknown) | undefined {
  let identify: ((element: unknown) => unknown) | undefined;
  const map = (given: typeof identify): unknown[] => {
    identify = given;
    return [];
  };
  void arrayUnique.validate(Object.assign([], { map }));
  return identify;
}
