import type { EndpointPlan, RoutePlan } from '@tramline/http';

export const PLUGIN_NAME = 'websockets';

/** What `@OnOpen`, `@OnMessage` and `@OnClose` record, in the place of a route's verb. */
export interface SocketVerb {
  readonly method: string;
  readonly path: '';
  readonly decorator: 'OnOpen' | 'OnMessage' | 'OnClose';
  /** Unchecked. */
  readonly event: unknown;
}

/** A handler is planned like a route. It has only the steps that run each time that it is called. */
export interface HandlerPlan extends RoutePlan {
  readonly endpoint: Extract<EndpointPlan, { kind: 'method' }>;
}

/** The handlers of one controller at one path. */
export interface SocketPlan {
  readonly open: HandlerPlan | undefined;
  readonly messages: ReadonlyMap<string, HandlerPlan>;
  readonly close: HandlerPlan | undefined;
}
