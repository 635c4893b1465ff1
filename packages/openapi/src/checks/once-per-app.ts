import type { AppPlan, ProblemReport, RouteCheck, RoutePlan } from '@tramline/http';

/** A check of the whole app, which runs for the first route that carries it. */
export function oncePerApp(check: (app: AppPlan, report: ProblemReport, first: RoutePlan) => void): RouteCheck {
  const checked = new WeakSet<AppPlan>();
  return (route, app, report) => {
    if (checked.has(app)) return;
    checked.add(app);
    check(app, report, route);
  };
}
