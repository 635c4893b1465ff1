import { metadataOn, type RoutePlan, type StepPlan } from '@tramline/http';
import { SECURITY, type Requirement } from '../decorators/security';

/** Credentials that are needed together. An empty list needs none. */
type Way = readonly Requirement[];

/**
 * The ways to be let into a route, of which any one is enough. The route's own `@ApiSecurity` wins over that of its
 * steps, and `usual` holds where neither has one.
 */
export function waysInto(plan: RoutePlan, usual: readonly Requirement[]): Way[] {
  const own = plan.route.meta(SECURITY);
  const middleware = [...plan.appMiddleware, ...plan.middleware].flatMap((step) => step.mount?.handlers ?? step);
  const ofSteps = [
    ...middleware.map((step) => securityOf(step, 'use')),
    ...plan.guards.map((step) => securityOf(step, 'canActivate')),
  ].filter((choices) => choices !== undefined);
  const demands = own ? [own] : ofSteps.length > 0 ? ofSteps : [usual];
  // A request must pass every step, each by one of its choices.
  return demands
    .filter((choices) => choices.length > 0)
    .reduce<Way[]>((ways, choices) => ways.flatMap((way) => choices.map((choice) => [...way, choice])), [[]]);
}

/** The class that is provided for a token is the one that runs, so it comes before the token. */
function securityOf({ source, provider }: StepPlan, method: string): readonly Requirement[] | undefined {
  return [provider?.recipe.type ?? source, source]
    .map((step) => metadataOn(step, SECURITY, method) ?? metadataOn(step, SECURITY))
    .find((choices) => choices !== undefined);
}
