import { trace, type Context, type Span, type SpanOptions, type Tracer } from '@opentelemetry/api';

/** A span without a parent starts a trace. Unless it is told so, Sentry gives all such spans of a process one trace. */
export function startSpan(tracer: Tracer, name: string, options: SpanOptions, parent: Context): Span {
  return tracer.startSpan(name, { ...options, root: trace.getSpan(parent) === undefined }, parent);
}
