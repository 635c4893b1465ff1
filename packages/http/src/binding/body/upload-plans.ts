import type { ParameterPlan } from '../../compile/input/parameter-plan';
import type { RoutePlan } from '../../compile/plan';

export type UploadPlan = Extract<ParameterPlan, { source: 'upload' }>;

/** The uploads that a route declares. */
export function uploadPlansOf(plan: RoutePlan | undefined): UploadPlan[] {
  if (plan?.endpoint.kind !== 'method') return [];
  return plan.endpoint.parameters.filter((parameter) => parameter.source === 'upload');
}
