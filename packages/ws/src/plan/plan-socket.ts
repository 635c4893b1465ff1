import {
  addRoute,
  controllerDeclaration,
  extendPaths,
  planMethod,
  RouteChecks,
  SOCKET_VERB,
  SocketEvents,
  socketProblems,
  type ActiveRequest,
  type Compilation,
  type Context,
  type Mounted,
  type RouteCheck,
  type SocketEvent,
} from '@tramline/http';
import { loadWs } from '../load-ws';
import { SocketServer } from '../socket-server';
import { planHandlers, socketVerbsOf, type PlannedHandler } from './plan-handlers';
import { PLUGIN_NAME, type SocketPlan } from './socket-plan';

/** Adds a route for each path of a `@WebSocketController`. Its other methods may be HTTP routes. */
export function planSocket(mounted: Mounted, methods: Iterable<string | symbol>, compilation: Compilation): void {
  const { type, steps, settings, sealedGroups } = mounted;
  const place = { where: type.name, position: controllerDeclaration(type)!.position };
  const own = [...methods].filter((method) => socketVerbsOf(type, method).length > 0);
  for (const method of methods) if (!own.includes(method)) planMethod(mounted, method, compilation);
  const handlers = planHandlers(mounted, own, compilation);

  for (const path of extendPaths(mounted.paths, '', 'route', place, compilation)) {
    const here = handlers.filter(({ plan }) => plan.route.path === (path.text || '/'));
    const plan = socketPlanOf(here);
    const accept = (ctx: Context): unknown => ctx.resolve(SocketServer).accept(ctx as ActiveRequest, plan);
    const meta = new Map(steps.meta).set(SocketEvents, here.map(listingOf)).set(RouteChecks, [checkSetUp]);
    const draft = {
      controller: type,
      handler: 'upgrade',
      endpoint: { kind: 'function', handler: accept },
      declaredBy: type,
      // An interceptor wraps a result, and an upgrade has none.
      steps: { ...steps, interceptors: [], meta },
      settings: { ...settings, body: { ...settings.body, parse: false } },
      sealedGroups,
      auxiliary: true,
    } as const;
    addRoute(draft, { method: SOCKET_VERB, path, place }, compilation);
  }
}

function socketPlanOf(handlers: readonly PlannedHandler[]): SocketPlan {
  const messages = handlers.filter(({ verb }) => verb.decorator === 'OnMessage');
  return {
    open: handlers.find(({ verb }) => verb.decorator === 'OnOpen')?.plan,
    messages: new Map(messages.map(({ verb, plan }) => [verb.event as string, plan])),
    close: handlers.find(({ verb }) => verb.decorator === 'OnClose')?.plan,
  };
}

function listingOf({ verb, plan: { route } }: PlannedHandler): SocketEvent {
  const event = { OnOpen: '(open)', OnMessage: String(verb.event), OnClose: '(close)' }[verb.decorator];
  return { event, handler: route.handler, guards: route.guards };
}

const checkSetUp: RouteCheck = ({ route, place }, { plugins }, report) => {
  if (!plugins.some(({ name }) => name === PLUGIN_NAME))
    report.add(socketProblems.NO_WEBSOCKETS_PLUGIN(route.controller!.name), place);
  try {
    loadWs();
  } catch (error) {
    report.add(socketProblems.WS_NOT_INSTALLED((error as Error).message), {
      where: 'websockets()',
      position: undefined,
    });
  }
};
