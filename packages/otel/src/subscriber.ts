import { trace } from '@opentelemetry/api';
import { Discovery, HttpServer, Inject } from '@tramline/http';
import type { CallEvent, RequestEvent, StepEvent } from '@tramline/http';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { ServerSpan } from './server-span';
import { StepSpans } from './step-spans';

type Context = RequestEvent['ctx'];
type Listener = (message: unknown) => void;

/** Turns one app's messages on the diagnostics channels into spans. The channels are those of the whole process. */
export class Subscriber {
  readonly #tracer = trace.getTracer('tramline');
  readonly #steps = new StepSpans(this.#tracer);
  readonly #requests = new WeakMap<Context, ServerSpan>();

  readonly #listeners = {
    'tramline:request:start': ({ ctx }: RequestEvent) => {
      if (this.#isOwn(ctx)) this.#requests.set(ctx, new ServerSpan(this.#tracer, ctx));
    },
    'tramline:request:error': ({ ctx, error }: RequestEvent) => this.#requests.get(ctx)?.recordError(error),
    'tramline:request:end': ({ ctx, outcome }: RequestEvent) => {
      this.#steps.endMiddlewareOf(ctx);
      this.#requests.get(ctx)?.end(outcome!.status);
    },

    'tracing:tramline:step:start': (event: StepEvent) => {
      const request = this.#requests.get(event.ctx);
      if (request) {
        // The request may have moved to another route.
        request.nameByRoute();
        this.#steps.startStep(event, request.activeContext());
      } else if (event.ctx.route?.method === 'WS' && this.#isOwn(event.ctx)) this.#steps.startSocketStep(event);
    },
    'tramline:step:next': (event: StepEvent) => this.#steps.end(event),
    'tracing:tramline:step:error': (event: StepEvent) => this.#steps.fail(event),
    'tracing:tramline:step:end': (event: StepEvent) => {
      if (event.kind !== 'middleware' && !(event.result instanceof Promise)) this.#steps.end(event);
    },
    'tracing:tramline:step:asyncEnd': (event: StepEvent) => {
      if (event.kind !== 'middleware') this.#steps.end(event);
    },

    'tracing:tramline:call:start': (event: CallEvent) => {
      if (event.discovery === this.discovery) this.#steps.startCall(event);
    },
    'tracing:tramline:call:error': (event: CallEvent) => this.#steps.fail(event),
    'tracing:tramline:call:asyncEnd': (event: CallEvent) => this.#steps.end(event),
  };

  constructor(
    @Inject(HttpServer) private readonly server: HttpServer,
    @Inject(Discovery) private readonly discovery: Discovery,
  ) {}

  onStart(): void {
    for (const [name, listener] of Object.entries(this.#listeners)) subscribe(name, listener as Listener);
  }

  onStop(): void {
    for (const [name, listener] of Object.entries(this.#listeners)) unsubscribe(name, listener as Listener);
  }

  #isOwn(ctx: Context): boolean {
    try {
      return ctx.resolve(HttpServer) === this.server;
    } catch {
      // The request is one of an app that is closing, or of another copy of Tramline.
      return false;
    }
  }
}
