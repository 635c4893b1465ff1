// All that Tramline knows of class-validator and class-transformer beyond their public API.
// The test beside this file fails if a new version changes any of it.
import { lineage, type AbstractClass, type Class } from '@tramline/core';
import type {
  ExcludeMetadata,
  ExposeMetadata,
  TransformationType,
  TransformMetadata,
  TypeMetadata,
} from 'class-transformer';
import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';

/** By class, then by property. A decorator on the class itself is under `undefined`. */
type Table<Entry> = Map<object, Map<string | undefined, Entry>>;

/** class-transformer's default metadata storage. Its `find…` and `get…` methods include ancestors. */
export interface TransformerStorage {
  readonly _typeMetadatas: Table<TypeMetadata>;
  readonly _transformMetadatas: Table<TransformMetadata[]>;
  readonly _exposeMetadatas: Table<ExposeMetadata>;
  readonly _excludeMetadatas: Table<ExcludeMetadata>;
  getStrategy(target: object): 'excludeAll' | 'exposeAll' | 'none';
  getExposedProperties(target: object, direction: TransformationType): string[];
  getExcludedProperties(target: object, direction: TransformationType): string[];
  findExposeMetadata(target: object, property: string): ExposeMetadata | undefined;
  findTypeMetadata(target: object, property: string): TypeMetadata | undefined;
  /** In the order of running. */
  findTransformMetadatas(target: object, property: string, direction: TransformationType): TransformMetadata[];
}

// Members of `TransformationType`, without loading the whole library.
export const PLAIN_TO_CLASS = 0 as TransformationType;
export const CLASS_TO_PLAIN = 1 as TransformationType;

let transformer: TransformerStorage | undefined;

export function transformerStorage(): TransformerStorage {
  return (transformer ??= require('class-transformer/cjs/storage').defaultMetadataStorage as TransformerStorage);
}

/** Whether any class has `@Exclude`, `@Expose` or `@Transform`. */
export function hasOutputRules(): boolean {
  const storage = transformerStorage();
  return (
    storage._excludeMetadatas.size > 0 || storage._exposeMetadatas.size > 0 || storage._transformMetadatas.size > 0
  );
}

function transformerTables(): Table<object>[] {
  const storage = transformerStorage();
  return [storage._typeMetadatas, storage._transformMetadatas, storage._exposeMetadatas, storage._excludeMetadatas];
}

/** The properties that have any of class-transformer's decorators, inherited ones too. */
export function transformedProperties(type: AbstractClass): string[] {
  const keys = transformerTables().flatMap((table) =>
    lineage(type).flatMap((each) => [...(table.get(each)?.keys() ?? [])]),
  );
  return [...new Set(keys)].filter((key) => key !== undefined);
}

/** The nearest class that has `@Exclude()` or `@Expose()` on itself. The library forgets an ancestor's. */
export function strategyOwner(type: AbstractClass): AbstractClass {
  return lineage(type).findLast((each) => transformerStorage().getStrategy(each) !== 'none') ?? type;
}

/** Gives `target` the class-transformer decorators that are in force on `source`. */
export function copyTransformerMetadata(source: AbstractClass, target: Class, keeps: (key: string) => boolean): void {
  for (const table of transformerTables()) {
    const copies = new Map<string | undefined, object>();
    for (const owner of lineage(source)) {
      for (const [key, entry] of table.get(owner) ?? []) {
        if (key === undefined ? owner !== strategyOwner(source) : !keeps(key)) continue;
        // Transforms add up, and run from the end of their list: an ancestor's first.
        const earlier = (copies.get(key) ?? []) as object[];
        copies.set(key, Array.isArray(entry) ? [...entry, ...earlier] : { ...entry, target });
      }
    }
    if (copies.size > 0) table.set(target, copies);
  }
}

/** The values of `RuleMetadata.type`. */
export const RuleType = {
  constraint: 'customValidation',
  defined: 'isDefined',
  nested: 'nestedValidation',
  condition: 'conditionalValidation',
  allow: 'whitelistValidation',
} as const;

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
  return classValidator().getMetadataStorage() as unknown as ValidatorStorage;
}

/** The library keeps its storage in a global, so this need not load it to say no. */
export function hasRules(type: AbstractClass): boolean {
  return 'classValidatorMetadataStorage' in globalThis && rulesOf(type).length > 0;
}

/** The rules in force on a class, in the library's order. Its own look-up would scan every class in the process. */
export function rulesOf(type: AbstractClass): RuleMetadata[] {
  const lists = lineage(type).map((each) => validatorStorage().validationMetadatas.get(each) ?? []);
  const own = lists.pop()!;
  const isReplaced = (rule: RuleMetadata): boolean =>
    own.some((each) => each.propertyName === rule.propertyName && each.type === rule.type);
  return [...own, ...lists.flat().filter((rule) => !isReplaced(rule))];
}

export function addRule(rule: RuleMetadata): void {
  validatorStorage().addValidationMetadata(rule);
}

/** The name that the library files a rule's failure under. Undefined if its class lacks `@ValidatorConstraint`. */
export function constraintName(rule: RuleMetadata): string | undefined {
  const [constraint] = validatorStorage().getTargetValidatorConstraints(rule.constraintCls);
  return constraint && (constraint.name || rule.type);
}

const NOT_ABOUT_TEXT =
  /^(array.*|(not)?equals|m(in|ax)(Date)?|is(Defined|(Not)?(Empty|In)|Enum|Array|(NotEmpty)?Object|Instance|Boolean|Date|Int|Number|Positive|Negative|DivisibleBy|L(at|ong)itude))$/i;

/** Whether one of the library's rules takes only strings, as most do. */
export function isTextRule(name: string): boolean {
  return !NOT_ABOUT_TEXT.test(name);
}

/** The function given to `@ArrayUnique`, if any. The library keeps it in a closure, and shows it only to `map`. */
export function identifierOf(arrayUnique: ValidatorConstraintInterface): ((element: unknown) => unknown) | undefined {
  let identify: ((element: unknown) => unknown) | undefined;
  const map = (given: typeof identify): unknown[] => {
    identify = given;
    return [];
  };
  void arrayUnique.validate(Object.assign([], { map }));
  return identify;
}

let wrapperSource: string | undefined;

/** Whether the library made this class, around a built-in rule or the object given to `registerDecorator`. */
export function isLibraryWrapper(constraint: Class): boolean {
  if (wrapperSource === undefined) {
    class Sample {}
    classValidator().IsDefined()(Sample.prototype, 'field');
    wrapperSource = String(rulesOf(Sample)[0]!.constraintCls);
  }
  return String(constraint) === wrapperSource;
}
