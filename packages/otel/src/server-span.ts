import { context, createContextKey, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Context, Span, Tracer } from '@opentelemetry/api';
import type { RequestEvent } from '@tramline/http';
import { isRefusal, recordError } from './errors';
import { startSpan } from './start-span';

/** Where the HTTP instrumentation keeps its span, and looks for the route of its metrics. The key is a global symbol. */
const RPC_METADATA = createContextKey('OpenTelemetry SDK Context Key RPC_METADATA');

interface RpcMetadata {
  readonly span?: Span;
  route?: string;
}

/** The span of a whole request: the one that an instrumentation has begun, or else a new one. */
export class ServerSpan {
  readonly #ctx: RequestEvent['ctx'];
  readonly #span: Span;
  readonly #isOwn: boolean;
  readonly #metadata: RpcMetadata | undefined;
  /** What was active when the request arrived. */
  readonly #outerSpan: Span | undefined;
  readonly #context: Context;
  #route: string | undefined;

  constructor(tracer: Tracer, ctx: RequestEvent['ctx']) {
    const outer = context.active();
    this.#ctx = ctx;
    this.#outerSpan = trace.getSpan(outer);
    this.#metadata = outer.getValue(RPC_METADATA) as RpcMetadata | undefined;
    const existing = this.#metadata?.span ?? (isServerSpan(this.#outerSpan) ? this.#outerSpan : undefined);
    this.#isOwn = !existing;
    if (existing) {
      [this.#span, this.#context] = [existing, outer];
    } else {
      // A server inherits the span that was active at `listen()`, which is no parent of its requests.
      const { method = 'GET', path, protocol, headers } = ctx.req;
      const parent = propagation.extract(trace.deleteSpan(outer), headers);
      const attributes = { 'http.request.method': method, 'url.path': path, 'url.scheme': protocol };
      this.#span = startSpan(tracer, method, { kind: SpanKind.SERVER, attributes }, parent);
      this.#context = trace.setSpan(parent, this.#span);
    }
    // The response to an upgrade closes only with its socket, which may be days later.
    if (ctx.req.headers.upgrade) ctx.res.once('finish', () => this.end(ctx.res.statusCode));
    this.nameByRoute();
  }

  /** The context that is active, or the request's if that does not come from this request. */
  activeContext(): Context {
    const active = context.active();
    const span = trace.getSpan(active);
    return span === undefined || (this.#isOwn && span === this.#outerSpan) ? this.#context : active;
  }

  nameByRoute(): void {
    const route = this.#ctx.route?.path;
    if (route === undefined || route === this.#route) return;
    this.#route = route;
    this.#span.setAttribute('http.route', route);
    this.#span.updateName(`${this.#ctx.req.method} ${route}`);
    if (this.#metadata) this.#metadata.route = route;
  }

  /** The span's status is left to the response, since a filter may yet turn the error into a 404. */
  recordError(error: unknown): void {
    if (!isRefusal(error) && this.#span.isRecording()) recordError(this.#span, error);
  }

  end(status: number): void {
    if (!this.#isOwn || !this.#span.isRecording()) return;
    if (this.#ctx.res.headersSent) this.#span.setAttribute('http.response.status_code', status);
    if (status >= 500) this.#span.setAttribute('error.type', String(status)).setStatus({ code: SpanStatusCode.ERROR });
    this.#span.end();
  }
}

/** The API does not show a span's kind. The SDK's spans do, and Sentry's do not. */
function isServerSpan(span: Span | undefined): boolean {
  return span !== undefined && ((span as { kind?: SpanKind }).kind ?? SpanKind.SERVER) === SpanKind.SERVER;
}
