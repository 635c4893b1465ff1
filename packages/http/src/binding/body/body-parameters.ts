import type { BodyParameterPlan, UploadParameterPlan } from '../../compile/input/parameter-plan';
import type { RoutePlan } from '../../compile/plan';

/** The uploads that a route declares. */
export function uploadPlansOf(plan: RoutePlan | undefined): UploadParameterPlan[] {
  if (plan?.endpoint.kind !== 'method') return [];
  return plan.endpoint.parameters.filter((parameter) => parameter.source === 'upload');
}

/** The `@Body` of a route, if it has one. */
export function bodyParameterOf(plan: RoutePlan | undefined): BodyParameterPlan | undefined {
  if (plan?.endpoint.kind !== 'method') return undefined;
  return plan.endpoint.parameters.find((parameter) => parameter.source === 'body');
}
