import { explainRequest, formatPosition, HttpError, SocketEvents } from '@tramline/http';
import type { AppPlan, ChainPlan, CompiledApp, RoutePlan, StepPlan } from '@tramline/http';
import { listPlugins, pluginOf, pluginStepsOf } from './plugin-steps';
import type { RequestStory, RouteList, RouteRow, StepRow } from './protocol';

export function listRoutes(app: AppPlan): RouteList {
  const { routes, unmatched, plugins } = app;
  const rows = routes.map((plan): RouteRow => ({
    ...rowOf(plan),
    ...(plugins.length > 0 && { pluginSteps: pluginStepsOf(plan, plugins) }),
  }));
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return {
    routes: rows.sort((a, b) => compare(a.path, b.path) || compare(a.method, b.method)),
    mounts: unmatched.appMiddleware
      .filter(({ mount }) => mount)
      .map((step) => ({ name: step.name, plugin: pluginOf(step, plugins) })),
    plugins: listPlugins(app),
  };
}

export function tellRequest(table: CompiledApp['table'], method: string, url: string): RequestStory {
  try {
    const { winner, losers, allowed } = explainRequest(table, method, url);
    const lost = losers.map(({ plan, reason }) => ({ route: rowOf(plan), reason }));
    if (!winner) return { outcome: outcomeOf(method, allowed), chain: chainOf(table.plan.unmatched), losers: lost };
    const { plan, params } = winner;
    const position = formatPosition(plan.place.position);
    return {
      winner: { route: rowOf(plan), params, position, isConditional: plan.conditions.length > 0 },
      chain: chainOf(
        plan,
        plan.route.controller ? `${plan.route.controller.name}.${plan.route.handler}` : plan.route.handler,
      ),
      losers: lost,
    };
  } catch (error) {
    if (!(error instanceof HttpError)) throw error;
    return { outcome: `${error.status}. ${error.message}`, chain: [], losers: [] };
  }
}

function rowOf({ route }: RoutePlan): RouteRow {
  const { method, path, handler, middleware, guards, resolvers, interceptors, filters, finalizers } = route;
  const controller = route.controller?.name ?? null;
  const steps = { middleware, guards, resolvers, interceptors, filters, finalizers };
  const events = route.meta(SocketEvents);
  return { method, path, controller, handler, ...steps, ...(events && { events }) };
}

function outcomeOf(method: string, allowed: readonly string[]): string {
  if (allowed.length === 0) return '404.';
  return `${method === 'OPTIONS' ? 'made from the route table' : '405'}, with Allow: ${allowed.join(', ')}.`;
}

function chainOf(chain: ChainPlan, handler?: string): StepRow[] {
  const rows = <Step extends StepPlan>(stage: string, steps: readonly Step[], noteOf = (_: Step) => ''): StepRow[] =>
    steps.map((step) => ({ stage, name: step.name, level: step.level, note: noteOf(step) }));
  return [
    ...rows('middleware', [...chain.appMiddleware, ...chain.middleware], ({ mount }) =>
      mount ? 'only under its path, where it answers before any guard' : '',
    ),
    ...rows('guard', chain.guards),
    ...rows('resolver', chain.resolvers, ({ parameter }) => `for :${parameter}`),
    ...rows('interceptor', chain.interceptors),
    ...(handler === undefined ? [] : [{ stage: 'handler', name: handler, level: '', note: '' }]),
    ...rows(
      'filter',
      chain.filters,
      ({ catches }) => `on ${catches.map(({ name }) => name).join(', ') || 'any error'}`,
    ),
    ...rows('finalizer', chain.finalizers),
  ];
}
