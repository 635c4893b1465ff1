import {
  AppLogger,
  RequestContext,
  stepChannel,
  withoutQuery,
  type ActiveRequest,
  type AppParts,
  type ParameterPlan,
  type Runtime,
} from '@tramline/http';
import type { HandlerPlan } from '../plan/socket-plan';
import { socketOf } from './handler-call';
import type { Upgrade } from './handler-context';

/**
 * `req` and `res` take more memory than all the rest of an idle connection. So a connection keeps them only if one of
 * the handlers that run after `@OnOpen` can reach them.
 */
export function mayNeedRequest(later: readonly HandlerPlan[], { host }: AppParts): () => boolean {
  if (later.length === 0) return () => false;
  if (later.some(takesContext)) return () => true;
  const { nodes, roots } = host.injector;
  const isRequestContext = (node: (typeof roots)[number] | undefined): boolean =>
    node?.recipe.provides === RequestContext;
  const readers = [...nodes].filter(({ dependencies }) => dependencies.some(isRequestContext));
  // The logger reads only the request's id.
  const isOnlyForLogger =
    readers.length > 0 && readers.every(({ recipe }) => recipe.provides === AppLogger) && !roots.some(isRequestContext);
  return () => stepChannel.hasSubscribers || (host.runtime.contexts.current() !== undefined && !isOnlyForLogger);
}

function takesContext({ guards, interceptors, filters, result, endpoint }: HandlerPlan): boolean {
  const selectsGroups = result?.kind === 'shape' && typeof result.groups === 'function';
  return (
    guards.length + interceptors.length + filters.length > 0 || selectsGroups || endpoint.parameters.some(readsRequest)
  );
}

function readsRequest(plan: ParameterPlan): boolean {
  // A pipe is given the context.
  if (plan.source === 'body' || plan.source === 'path') return plan.providers.size > 0;
  return plan.source === 'custom' ? plan.read !== socketOf : plan.source !== 'provider' && plan.source !== 'none';
}

/** What is left of an upgrade whose `req` and `res` no handler can reach: its path, its id and its providers. */
export class PathOfUpgrade implements Upgrade {
  readonly id: string;
  readonly scope: Upgrade['scope'];
  readonly #params: Record<string, string>;
  readonly #path: string;
  readonly #pattern: string;
  readonly #runtime: Runtime;

  constructor({ id, scope, params, req, route }: ActiveRequest, runtime: Runtime) {
    // A UUID is joined from many strings, which stay in memory until it is copied.
    this.id = Buffer.from(id).toString();
    this.scope = scope;
    this.#params = { ...params };
    this.#path = withoutQuery(req.originalUrl);
    this.#pattern = route.path;
    this.#runtime = runtime;
  }

  /** `@Param` reads this. The rest is for a tracer that has subscribed since the connection opened. */
  get req(): Upgrade['req'] {
    const path = this.#path;
    return { params: this.#params, method: 'GET', url: path, path, headers: NO_HEADERS } as Upgrade['req'];
  }

  get res(): Upgrade['res'] {
    return { statusCode: 101, headersSent: true, locals: {} } as Upgrade['res'];
  }

  get settings(): Upgrade['settings'] {
    return this.#runtime.settings;
  }

  log(...[level, message, fields]: Parameters<Upgrade['log']>): void {
    const about = { requestId: this.id, method: 'GET', path: this.#path, route: this.#pattern };
    this.#runtime.logger[level]({ ...about, ...fields }, message);
  }

  resolve(): never {
    throw new Error('This connection has not kept its request. Give one of its handlers a @Ctx() parameter.');
  }

  resolvedParam(): never {
    return this.resolve();
  }

  resolveParameter(): never {
    return this.resolve();
  }
}

const NO_HEADERS = Object.freeze({});
