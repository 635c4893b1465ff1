import type { ProblemReport } from '@tramline/core';
import { createListMetadata } from '../decorators/metadata';
import type { AppPlan, RoutePlan } from './plan';

/** Looks at one route once the whole app is planned, and reports what is wrong with it. */
export type RouteCheck = (route: RoutePlan, app: AppPlan, report: ProblemReport) => void;

/** Lets a decorator or an entry of another package take part in the boot's checks. */
export const RouteChecks = createListMetadata<RouteCheck>('checks');

export function runRouteChecks(app: AppPlan, report: ProblemReport): void {
  for (const plan of app.routes) for (const check of plan.route.meta(RouteChecks) ?? []) check(plan, app, report);
}
