import { Context, type ActiveRequest, type InjectionToken, type Route } from '@tramline/http';

/** What a connection keeps of the request that opened it. */
export type Upgrade = Pick<
  ActiveRequest,
  'req' | 'res' | 'id' | 'scope' | 'settings' | 'resolve' | 'resolvedParam' | 'resolveParameter' | 'log'
>;

export interface ContextOwner {
  readonly upgrade: Upgrade;
  readonly signal: AbortSignal;
}

/** The `Context` of a socket's handler: that of the upgrade, with its own `route`, and the message's data as `body`. */
export class HandlerContext extends Context {
  readonly #owner: ContextOwner;
  /** The connection may give this up after `@OnOpen`, whose context may live on in a closure. */
  readonly #upgrade: Upgrade;

  constructor(
    owner: ContextOwner,
    readonly route: Route,
    readonly body: unknown,
  ) {
    super();
    this.#owner = owner;
    this.#upgrade = owner.upgrade;
  }

  get req(): Context['req'] {
    return this.#upgrade.req;
  }

  get res(): Context['res'] {
    return this.#upgrade.res;
  }

  get params(): Context['params'] {
    return this.req.params;
  }

  get query(): Context['query'] {
    return this.req.query;
  }

  get locals(): Context['locals'] {
    return this.res.locals;
  }

  get id(): string {
    return this.#upgrade.id;
  }

  get signal(): AbortSignal {
    return this.#owner.signal;
  }

  get scope(): Upgrade['scope'] {
    return this.#upgrade.scope;
  }

  get settings(): Upgrade['settings'] {
    return this.#upgrade.settings;
  }

  resolve<Value>(token: InjectionToken<Value>): Value {
    return this.#upgrade.resolve(token);
  }

  resolvedParam<Value = unknown>(name: string): Promise<Value> {
    return this.#upgrade.resolvedParam(name);
  }

  resolveParameter(name: string): unknown {
    return this.#upgrade.resolveParameter(name);
  }

  log(...[level, message, fields]: Parameters<Upgrade['log']>): void {
    this.#upgrade.log(level, message, { handler: this.route.handler, ...fields });
  }
}
