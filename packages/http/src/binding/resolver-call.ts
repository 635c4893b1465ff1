import { bindStep, type BoundStep } from '../chain/bound-step';
import type { BoundResolver } from '../chain/resolvers';
import type { AppResources } from '../chain/stage';
import type { BodyPlan, ResolverPlan, RoutePlan } from '../compile/plan';
import { compileBinders } from './binders';
import { withArguments } from './handler-call';

/** The resolvers of a route, by the name of their parameter. */
export function bindResolvers(
  { resolvers: plans, body }: RoutePlan,
  resources: AppResources,
): Map<string, BoundResolver> {
  const resolvers = new Map<string, BoundResolver>();
  for (const plan of plans) {
    resolvers.set(plan.parameter, [...(resolvers.get(plan.parameter) ?? []), bindResolver(plan, body, resources)]);
  }
  return resolvers;
}

/** A resolver that has a type is given what `@Param(name, type)` would be. */
function bindResolver(plan: ResolverPlan, body: BodyPlan, resources: AppResources): BoundStep {
  const step = bindStep(plan, 'resolver', resources.container);
  const { parameter: name, value, providers } = plan;
  if (!value || !providers) return step;
  const binders = compileBinders([{ source: 'path', name, value, providers, required: true }], body, resources);
  return { ...step, call: withArguments(binders, (request, [converted]) => step.call(request, converted, request)) };
}
