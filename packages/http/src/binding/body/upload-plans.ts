import type { UploadParameterPlan } from '../../compile/input/parameter-plan';
import type { RoutePlan } from '../../compile/plan';

/** The uploads that a route declares. */
export function uploadPlansOf(plan: RoutePlan | undefined): UploadParameterPlan[] {
  if (plan?.endpoint.kind !== 'method') return [];
  return plan.endpoint.parameters.filter((parameter) => parameter.source === 'upload');
}
