// What the other packages may know of declared results.
export { ClassShapes } from './class-shapes';
export { FIELD_TYPE, noteField } from './noted-fields';
export { planDeclaredResult, planMethodResult } from './plan-result';
export type { ResultGroups, ResultPlan } from './result-plan';
export { sentFields, type SentField } from './sent-fields';
