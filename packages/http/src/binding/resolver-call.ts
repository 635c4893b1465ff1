import { bindStep, type BoundStep } from '../chain/bound-step';
import type { Runtime } from '../chain/chain';
import type { BoundResolver } from '../chain/resolvers';
import type { BodyPlan, ResolverPlan, RoutePlan } from '../compile/plan';
import { compileBinders } from './binders';
import { withArguments } from './handler-call';

/** The resolvers of a route, by the name of their parameter. */
export function bindResolvers({ resolvers: plans, body }: RoutePlan, runtime: Runtime): Map<string, BoundResolver> {
  const resolvers = new Map<string, BoundResolver>();
  for (const plan of plans) {
    resolvers.set(plan.parameter, [...(resolvers.get(plan.parameter) ?? []), bindResolver(plan, body, runtime)]);
  }
  return resolvers;
}

/** A resolver that has a type is given what `@Param(name, type)` would be. */
function bindResolver(plan: ResolverPlan, body: BodyPlan, runtime: Runtime): BoundStep {
  const step = bindStep(plan, 'resolver', 'resolve', runtime.container);
  const { parameter: name, value, providers } = plan;
  if (!value || !providers) return step;
  const binders = compileBinders([{ source: 'path', name, value, providers, required: true }], body, runtime);
  return { ...step, call: withArguments(binders, (exchange, [converted]) => step.call(exchange, converted, exchange)) };
}
