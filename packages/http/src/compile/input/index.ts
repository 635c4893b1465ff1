export { describeDto } from './dto-planner';
export type { BodyParameterPlan, ParameterPlan, TextParameterPlan, UploadParameterPlan } from './parameter-plan';
export { describeType } from './plan-type';
export type {
  DtoPlan,
  FieldPlan,
  LatePlan,
  PlanLate,
  RulePlan,
  ScalarPlan,
  ShapePlan,
  UnionPlan,
  ValuePlan,
} from './value-plan';
