import { bodyStage, uploadsStage } from '../binding/body/body-stages';
import { bindResolvers } from '../binding/resolver-call';
import { bindStep } from '../chain/bound-step';
import type { Chain, Chains } from '../chain/chain';
import { conditionStage } from '../chain/conditions';
import { guardStage } from '../chain/guards';
import { appMiddlewareStage, middlewareStage } from '../chain/middleware';
import { mountStage } from '../chain/mount';
import { paramCallbacksStage } from '../chain/param-callbacks';
import { resolverStage } from '../chain/resolvers';
import type { Stage } from '../chain/stage';
import type { AppPlan, ChainPlan, RoutePlan } from '../compile/plan';
import type { Runtime } from '../dispatch/runtime';
import { unmatchedStage } from '../dispatch/unmatched';
import { composeFilters } from '../failure/filters';
import { sendResult } from '../response/send-result';
import { endpointStage } from './endpoint';

const NO_RESOLVERS: Chain['resolvers'] = new Map();

/** Turns the plan into closures. The container must have started. */
export function composeChains({ routes, unmatched }: AppPlan, runtime: Runtime): Chains {
  const start = afterAppMiddleware(unmatched, runtime, unmatchedStage);
  return {
    routes: routes.map((plan) => composeRoute(plan, runtime)),
    unmatched: chainOf(undefined, unmatched, start, NO_RESOLVERS, runtime),
  };
}

/** Each stage is given the one after it, so the chain is built from its end. A stage with no work adds no link. */
function composeRoute(plan: RoutePlan, runtime: Runtime): Chain {
  const { container } = runtime;
  const resolvers = plan.resolvers.length > 0 ? bindResolvers(plan, runtime) : NO_RESOLVERS;

  let stage = endpointStage(plan, runtime);
  stage = uploadsStage(plan, stage);
  stage = before(stage, [...resolvers.keys()], resolverStage);
  stage = before(stage, plan.guards, (guard, next) =>
    guardStage(bindStep(guard, 'guard', container), runtime.warnedGuards, sendResult, next),
  );
  stage = before(stage, plan.middleware, (step, next) =>
    middlewareStage(bindStep(step, 'middleware', container), next),
  );
  if (plan.parameterNames.length > 0) stage = paramCallbacksStage(plan.parameterNames, stage);
  stage = before(stage, plan.conditions, conditionStage);
  stage = bodyStage(plan, stage);
  stage = afterAppMiddleware(plan, runtime, stage);

  return chainOf(plan, plan, stage, resolvers, runtime);
}

function afterAppMiddleware({ appMiddleware }: ChainPlan, { container }: Runtime, rest: Stage): Stage {
  return before(rest, appMiddleware, (step, next) =>
    step.mount
      ? mountStage(step, step.mount, container, next)
      : appMiddlewareStage(bindStep(step, 'middleware', container), next),
  );
}

function chainOf(
  plan: RoutePlan | undefined,
  steps: ChainPlan,
  start: Stage,
  resolvers: Chain['resolvers'],
  { container, settings }: Runtime,
): Chain {
  return {
    plan,
    route: plan?.route,
    start,
    runFilters: composeFilters(steps.filters, container),
    resolvers,
    finalizers: steps.finalizers.map((step) => bindStep(step, 'finalizer', container)),
    hasFinalizers: steps.finalizers.length > 0,
    injector: steps.injector,
    timeoutMs: plan ? plan.timeoutMs : settings.limits.handlerMs,
  };
}

function before<Step>(rest: Stage, steps: readonly Step[], stageOf: (step: Step, next: Stage) => Stage): Stage {
  return steps.reduceRight((next, step) => stageOf(step, next), rest);
}
