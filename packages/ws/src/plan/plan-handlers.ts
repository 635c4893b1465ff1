import {
  declarations,
  flatten,
  lineage,
  planMethod,
  SOCKET_VERB,
  socketProblems,
  type Class,
  type Compilation,
  type Declaration,
  type Inherited,
  type Mounted,
  type RoutePlan,
  type StepPlan,
} from '@tramline/http';
import { handlerFaults } from './handler-faults';
import type { HandlerPlan, SocketVerb } from './socket-plan';

/** One decorator of one method, at one path. */
export interface PlannedHandler {
  readonly verb: SocketVerb;
  readonly plan: HandlerPlan;
}

/** Plans each method as if it were a route, but keeps these plans out of the app's routes. */
export function planHandlers(
  mounted: Mounted,
  methods: readonly (string | symbol)[],
  compilation: Compilation,
): PlannedHandler[] {
  const { type } = mounted;
  const { report } = compilation;
  const owners = new Map<string, string>();
  return methods.flatMap((method) => {
    const verbs = socketVerbsOf(type, method);
    const levels = declarationsOf(type, method);
    const routes: RoutePlan[] = [];
    const steps = inheritedSteps(mounted, verbs, levels);
    report.rewording(
      (fix) => fix.replaceAll('@Body(', '@Message('),
      () => planMethod({ ...mounted, steps }, method, { ...compilation, routes }),
    );
    const plans = [...new Map(routes.map((plan) => [plan.route.path, plan as HandlerPlan])).values()];
    if (!plans[0]) return [];

    const { place } = plans[0];
    for (const verb of verbs) {
      for (const [reason, fix] of handlerFaults(verb, levels, plans[0]))
        report.add(socketProblems.BAD_SOCKET_HANDLER(reason, fix), place);
      const written = `@${verb.decorator}(${verb.event === undefined ? '' : `'${String(verb.event)}'`})`;
      const owner = owners.get(written) ?? place.where;
      if (owner !== place.where) report.add(socketProblems.DUPLICATE_SOCKET_HANDLER(written, owner), place);
      owners.set(written, owner);
    }
    return verbs.flatMap((verb) => plans.map((plan) => ({ verb, plan })));
  });
}

/** As with verbs, an override that has any of these decorators replaces its ancestor's. */
export function socketVerbsOf(type: Class, method: string | symbol): SocketVerb[] {
  const verbs = declarationsOf(type, method).findLast(({ routes }) => routes.length > 0)?.routes ?? [];
  return verbs.map(({ value }) => value).filter((verb): verb is SocketVerb => verb.method === SOCKET_VERB);
}

/**
 * The steps of the outer levels that run again for a handler. The app's and the groups' interceptors and filters are
 * written for HTTP responses, so only the class's do. A guard that has passed the upgrade has not seen a method's
 * metadata, such as its roles, so the guards run again for a method that has any.
 */
function inheritedSteps(
  { type, steps }: Mounted,
  verbs: readonly SocketVerb[],
  levels: readonly Declaration[],
): Inherited {
  const isMessage = verbs.some(({ decorator }) => decorator === 'OnMessage');
  const isClose = verbs.every(({ decorator }) => decorator === 'OnClose');
  const ofClass = <Step extends StepPlan>(list: 'interceptors' | 'filters', all: readonly Step[]): Step[] => {
    const written = declarationsOf(type, undefined).flatMap((level) => flatten(level[list].map(({ value }) => value)));
    return isMessage ? all.filter(({ source }) => written.includes(source)) : [];
  };
  return {
    ...steps,
    appMiddleware: [],
    middleware: [],
    guards: !isClose && levels.some(({ markers }) => markers) ? steps.guards : [],
    interceptors: ofClass('interceptors', steps.interceptors),
    filters: ofClass('filters', steps.filters),
    finalizers: [],
  };
}

function declarationsOf(type: Class, method: string | symbol | undefined): Declaration[] {
  return lineage(type).flatMap((each) => declarations.read(each, method) ?? []);
}
