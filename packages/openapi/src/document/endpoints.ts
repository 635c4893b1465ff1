import {
  SOCKET_VERB,
  type AppPlan,
  type ParameterPlan,
  type Route,
  type RoutePlan,
  type TypeTable,
} from '@tramline/http';
import { HIDDEN, OPERATION } from '../decorators/operation';
import { compareText, Names } from '../schema/names';
import { pathOf, templatesOf, type PathTemplate } from './path-template';

/** A route, at one spelling of its path. */
export interface Candidate extends PathTemplate {
  readonly plan: RoutePlan;
}

/** What becomes one operation: a verb, a path, and the routes that may answer there. */
export interface Endpoint {
  readonly verb: string;
  readonly path: string;
  /** What the path calls its parameters, in order. A candidate's own names may differ. */
  readonly names: readonly string[];
  /** The most general first. */
  readonly candidates: readonly [Candidate, ...Candidate[]];
}

/** OpenAPI 3.1 cannot describe any other verb. */
const VERBS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'TRACE'];
const VERBS_OF_ALL = VERBS.slice(0, 5);

/** The app's API, in an order that does not depend on that of the declarations. */
export function endpointsOf({ routes, settings }: AppPlan): Endpoint[] {
  const bySignature = new Map<string, Candidate[]>();
  for (const plan of routes) {
    for (const template of plan.variants.flatMap(({ segments }) => templatesOf(segments))) {
      bySignature.set(template.signature, [...(bySignature.get(template.signature) ?? []), { ...template, plan }]);
    }
  }
  return [...bySignature]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([signature, candidates]) => endpointsAt(signature, candidates.sort(byGenerality(settings.types))));
}

/** A handler's parameters. A `route()` declares none. */
export function parametersOf({ endpoint }: RoutePlan): readonly ParameterPlan[] {
  return endpoint.kind === 'method' ? endpoint.parameters : [];
}

/** A minifier may have renamed the class, but not in tramline.gen.ts. */
export function controllerNameOf({ controller }: Route, types: TypeTable | undefined): string | undefined {
  return controller && (types?.classOf(controller)?.name ?? controller.name);
}

function endpointsAt(signature: string, candidates: readonly Candidate[]): Endpoint[] {
  const withVerb = (verb: string): Candidate[] => candidates.filter(({ plan }) => plan.route.method === verb);
  const operations = VERBS.flatMap((verb) => {
    const named = withVerb(verb);
    // Hidden routes count here. If one takes every request of its verb, those requests never reach @All.
    const reachesAll = VERBS_OF_ALL.includes(verb) && named.every((candidate) => narrowness(candidate) > 0);
    const shown = [...named, ...(reachesAll ? withVerb('ALL') : [])].filter(({ plan }) => isShown(plan));
    const sockets = verb === 'GET' ? withVerb(SOCKET_VERB).filter(({ plan }) => isDescribed(plan)) : [];
    const [first, ...others] = [...shown, ...sockets];
    return first ? [{ verb: verb.toLowerCase(), candidates: [first, ...others] as const }] : [];
  });

  const taken = new Names();
  const slots = operations[0]?.candidates[0].slots ?? [];
  const names = slots.map(({ name }) => taken.claim(name === '*' ? 'rest' : name.replace(/[{}]/g, '_')));
  return operations.map((operation) => ({ ...operation, path: pathOf(signature, names), names }));
}

/** Whether the route is a part of the API that the document describes. */
export function isShown({ auxiliary, endpoint, route }: RoutePlan): boolean {
  return !auxiliary && endpoint.kind !== 'mount' && !route.meta(HIDDEN);
}

/** A generated client cannot open a socket, so its handshake is in the document only if the user has described it. */
function isDescribed({ route }: RoutePlan): boolean {
  return route.meta(OPERATION) !== undefined && !route.meta(HIDDEN);
}

/** How many conditions and constraints a request must pass, in addition to matching the path's template. */
function narrowness({ plan, slots }: Candidate): number {
  return plan.conditions.length + slots.filter(({ isConstrained }) => isConstrained).length;
}

function byGenerality(types: TypeTable | undefined): (a: Candidate, b: Candidate) => number {
  const label = ({ plan: { route } }: Candidate): string =>
    `${route.path} ${controllerNameOf(route, types)} ${route.handler}`;
  return (a, b) =>
    narrowness(a) - narrowness(b) || a.plan.priority - b.plan.priority || compareText(label(a), label(b));
}
