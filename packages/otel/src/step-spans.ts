import { context, SpanStatusCode, trace, type Context, type Span, type Tracer } from '@opentelemetry/api';
import type { CallEvent, StepEvent } from '@tramline/http';
import { isRefusal, recordError, typeOf } from './errors';
import { startSpan } from './start-span';

type Event = StepEvent | CallEvent;

/** The spans of steps, handlers and calls, by the event that stands for each. */
export class StepSpans {
  readonly #open = new WeakMap<Event, Span>();
  /** The parent of each span that later steps must not nest in. */
  readonly #parents = new WeakMap<Span, Span | undefined>();
  /** A middleware that answers by itself never calls `next`, so its span ends with the request. */
  readonly #middleware = new WeakMap<StepEvent['ctx'], StepEvent[]>();
  readonly #inherited = new WeakMap<StepEvent['ctx'], Span | undefined>();
  readonly #bootSpan = trace.getActiveSpan();

  constructor(private readonly tracer: Tracer) {}

  startStep(event: StepEvent, active: Context): void {
    const { kind, name, ctx } = event;
    const parent = this.#outsideEarlierSteps(active);
    const span = this.#start(event, kind, name, parent);
    if (kind !== 'interceptor') this.#parents.set(span, trace.getSpan(parent));
    if (kind === 'middleware') this.#middleware.set(ctx, [...(this.#middleware.get(ctx) ?? []), event]);
  }

  /** A connection may last for days, so a message is not a part of the trace that its socket has inherited. */
  startSocketStep(event: StepEvent): void {
    const active = context.active();
    const span = trace.getSpan(active);
    if (!this.#inherited.has(event.ctx)) this.#inherited.set(event.ctx, span);
    this.startStep(event, span === this.#inherited.get(event.ctx) ? trace.deleteSpan(active) : active);
  }

  startCall(event: CallEvent): void {
    const active = context.active();
    // A job's timer inherits the span that was active at the boot, and each run is a trace of its own.
    const isInherited = trace.getSpan(active) === this.#bootSpan;
    this.#start(event, 'call', event.name, isInherited ? trace.deleteSpan(active) : active);
  }

  fail(event: Event): void {
    const span = this.#open.get(event);
    if (!span) return;
    span.setAttribute('error.type', typeOf(event.error));
    if (!('kind' in event && isRefusal(event.error, event.kind === 'middleware'))) {
      recordError(span, event.error);
      span.setStatus({ code: SpanStatusCode.ERROR });
    }
    this.end(event);
  }

  end(event: Event): void {
    this.#open.get(event)?.end();
    this.#open.delete(event);
  }

  endMiddlewareOf(ctx: StepEvent['ctx']): void {
    for (const event of this.#middleware.get(ctx) ?? []) this.end(event);
  }

  #start(event: Event, kind: string, name: string, parent: Context): Span {
    const attributes = { 'tramline.kind': kind, 'tramline.name': name };
    const span = startSpan(this.tracer, `${kind} ${name}`.trim(), { attributes }, parent);
    this.#open.set(event, span);
    event.wrap((run) => context.with(trace.setSpan(parent, span), run));
    return span;
  }

  /** The rest of a chain runs inside a middleware's `next()`, but its steps come after that one, and are not part of it. */
  #outsideEarlierSteps(active: Context): Context {
    const span = trace.getSpan(active);
    const parent = span && this.#parents.get(span);
    return parent ? trace.setSpan(active, parent) : active;
  }
}
