// What Tramline knows of class-validator and class-transformer beyond their public API.
// The test beside this file fails if a new version changes any of it.
export {
  type TransformerStorage,
  PLAIN_TO_CLASS,
  CLASS_TO_PLAIN,
  transformerStorage,
  hasOutputRules,
  transformedProperties,
  classWithStrategy,
  copyTransformerMetadata,
} from './transformer-internals';
export {
  RuleType,
  type RuleMetadata,
  classValidator,
  hasRules,
  rulesOf,
  addRule,
  constraintName,
  isTextRule,
  identifierOf,
  isLibraryWrapper,
  isBuiltInConstraint,
} from './validator-internals';
