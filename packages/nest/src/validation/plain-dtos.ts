import type { Type } from '@nestjs/common';
import type { MetadataStorage } from 'class-validator';

/**
 * A DTO on which Tramline's checks are at least as strict as class-validator's, and which class-transformer only
 * copies. That is one with the library's own rules and nested DTOs, and with no groups, dates, transforms or code.
 */
export interface PlainDto {
  readonly type: Type<Record<string, unknown>>;
  /** The fields that have rules, with the DTO of each nested one. */
  readonly fields: Map<string, PlainDto | undefined>;
}

type Rule = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

interface TransformerStorage {
  findTypeMetadata(
    type: Type,
    field: string,
  ): { typeFunction?: () => unknown; options?: { discriminator?: unknown } } | undefined;
  findTransformMetadatas(type: Type, field: string, direction: number): unknown[];
  getExposedMetadatas(type: Type): unknown[];
  getExcludedMetadatas(type: Type): unknown[];
  getStrategy(type: Type): string;
}

const PLAIN_TO_CLASS = 0;

/** Tramline tries any other rule on the text of a number or a boolean, where class-validator refuses the value. */
const RULES_OF_ANY_TYPE = new Set(
  `isDefined equals notEquals isEmpty isNotEmpty isIn isNotIn isEnum isBoolean isNumber isInt isArray isString isObject
  isPositive isNegative min max isDivisibleBy isLatitude isLongitude arrayContains arrayNotContains arrayNotEmpty
  arrayMinSize arrayMaxSize isNotEmptyObject`.split(/\s+/),
);

/** Tramline makes a date from text by itself. */
const DATE_RULES = new Set(['isDate', 'minDate', 'maxDate', 'isInstance']);

export function plainDtoOf(type: Type, known = new Map<Type, PlainDto>()): PlainDto | undefined {
  if (known.has(type)) return known.get(type);
  const { getMetadataStorage } = require('class-validator') as typeof import('class-validator');
  const transformer = (require('class-transformer/cjs/storage') as { defaultMetadataStorage: TransformerStorage })
    .defaultMetadataStorage;
  const rules = getMetadataStorage().getTargetValidationMetadatas(type, '', true, false);
  const isShaped = transformer.getExposedMetadatas(type).length + transformer.getExcludedMetadatas(type).length > 0;
  if (rules.length === 0 || isShaped || transformer.getStrategy(type) !== 'none' || !rules.every(isPlainRule))
    return undefined;

  const dto: PlainDto = { type, fields: new Map() };
  known.set(type, dto);
  for (const field of new Set(rules.map(({ propertyName }) => propertyName))) {
    // A member of the prototype is a setter or a method.
    if (field in type.prototype || transformer.findTransformMetadatas(type, field, PLAIN_TO_CLASS).length > 0)
      return undefined;
    const own = rules.filter(({ propertyName }) => propertyName === field);
    const { typeFunction, options } = transformer.findTypeMetadata(type, field) ?? {};
    if (options?.discriminator || typeFunction?.length) return undefined;
    const named = typeFunction?.();
    const declared: unknown = Reflect.getMetadata('design:type', type.prototype, field);
    if (own.some((rule) => rule.type === 'nestedValidation')) {
      const nested =
        typeof named === 'function' &&
        [named, Array, Object, undefined].includes(declared as never) &&
        plainDtoOf(named as Type, known);
      if (!nested) return undefined;
      dto.fields.set(field, nested);
    } else if (holdsPrimitives(own, named, declared)) dto.fields.set(field, undefined);
    else return undefined;
  }
  return dto;
}

function isPlainRule({ type, name = '', groups, validateIf }: Rule & { validateIf?: unknown }): boolean {
  if (groups?.length || validateIf) return false;
  if (type === 'conditionalValidation') return name === 'isOptional';
  if (type !== 'customValidation') return type !== 'promiseValidation';
  const library = require('class-validator') as Record<string, unknown>;
  const isBuiltIn = Object.entries(library).some(([key, value]) => value === name && key === key.toUpperCase());
  return isBuiltIn && !DATE_RULES.has(name);
}

function holdsPrimitives(rules: readonly Rule[], named: unknown, declared: unknown): boolean {
  const primitives: unknown[] = [String, Number, Boolean];
  if (named !== undefined && !(primitives.includes(named) && named === declared)) return false;
  if (![...primitives, Array, Object, undefined].includes(declared)) return false;
  const names = rules.filter(({ type }) => type === 'customValidation').map(({ name }) => name!);
  return declared === String || names.includes('isString') || names.every((name) => RULES_OF_ANY_TYPE.has(name));
}

/** The instance that class-transformer would make of accepted data. Undefined where that takes more than copying. */
export function copyInto({ type, fields }: PlainDto, data: unknown, keepsUnknown: boolean): object | undefined {
  if (typeof data !== 'object' || data === null || data.constructor?.name !== 'Object') return undefined;
  const instance = new type();
  for (const key in data) {
    const value = (data as Record<string, unknown>)[key];
    if (!fields.has(key)) {
      if (keepsUnknown) return undefined;
      continue;
    }
    const copy = value === null ? null : copyValue(fields.get(key), value, keepsUnknown);
    if (copy === undefined) return undefined;
    instance[key] = copy;
  }
  return instance;
}

function copyValue(nested: PlainDto | undefined, value: unknown, keepsUnknown: boolean): unknown {
  const copyItem = (item: unknown): unknown =>
    nested ? copyInto(nested, item, keepsUnknown) : typeof item === 'object' ? undefined : item;
  if (!Array.isArray(value)) return copyItem(value);
  const items = value.map(copyItem);
  return items.includes(undefined) ? undefined : items;
}
