// class-validator's copies share one storage in a global, which the first copy to run makes. Up to 0.13 that storage
// keeps its rules in a list, and a rule has no name. Up to 0.11 there is no global.
import { loadedModules } from './loaded-modules';

interface Rule {
  readonly target: object;
}

interface Storage {
  readonly validationMetadatas: Map<object, Rule[]> | Rule[];
  addValidationMetadata(rule: Rule): void;
  getTargetValidatorConstraints(type: object | undefined): unknown;
}

/** Later versions keep this file in a folder for each kind of build. */
const STORAGE_WITHOUT_GLOBAL = /[\\/]class-validator[\\/]metadata[\\/]MetadataStorage\.js$/;

let hasReadOldRule = false;

/**
 * Adapts the global storage to the form that it has from 0.14 on. An old storage is not reported here, because a
 * dependency may have made it for its own classes. Also, `PartialType` reads it before the boot has a report.
 */
export function adaptStorage(global: object): object {
  const storage = global as Storage;
  const list = storage.validationMetadatas;
  if (!Array.isArray(list)) return storage;
  const get = (target: object): Rule[] => {
    const rules = list.filter((rule) => rule.target === target);
    hasReadOldRule ||= rules.some((rule) => !('name' in rule));
    return rules;
  };
  const remove = (target: object): void => {
    for (const rule of get(target)) list.splice(list.indexOf(rule), 1);
  };
  return {
    validationMetadatas: { get, delete: remove },
    addValidationMetadata: (rule: Rule) => storage.addValidationMetadata(rule),
    getTargetValidatorConstraints: (type: object) => storage.getTargetValidatorConstraints(type),
  };
}

/** Whether a class that Tramline was given has rules of class-validator 0.12 or 0.13. */
export function usesOldRules(): boolean {
  return hasReadOldRule;
}

/** Whether class-validator 0.11 or older is loaded. Its rules cannot be seen at all. */
export function hasValidatorWithoutGlobal(): boolean {
  return loadedModules(STORAGE_WITHOUT_GLOBAL).length > 0;
}
