import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import type { ReadableSpan } from '@opentelemetry/sdk-trace-node';
import { context, diag, DiagLogLevel, propagation, trace } from '@opentelemetry/api';
import type { AppOptions } from 'tramline';
import { otel } from 'tramline/otel';
import { serve } from '../support/serve';

const exporter = new InMemorySpanExporter();
const complaints: string[] = [];
const complain = (message: string) => void complaints.push(message);

beforeAll(() => {
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
  diag.setLogger({ error: complain, warn: complain, info() {}, debug() {}, verbose() {} }, DiagLogLevel.WARN);
});
beforeEach(() => exporter.reset());
// The SDK complains of a span that is ended twice, or changed after its end.
afterEach(() => expect(complaints.splice(0)).toEqual([]));
afterAll(() => [context, diag, propagation, trace].forEach((api) => api.disable()));

export const tracer = trace.getTracer('test');
export const spans = () => exporter.getFinishedSpans();
export const spanNamed = (name: string) => spans().find((span) => span.name === name)!;

export const serveTraced = ({ plugins = [], ...options }: AppOptions) =>
  serve({ plugins: [otel(), ...plugins], ...options });

/** Each span as the names from its root down to it, sorted. */
export function lineages(list = spans()) {
  const pathOf = (span: ReadableSpan): string => {
    const parent = list.find((each) => each.spanContext().spanId === span.parentSpanContext?.spanId);
    return parent ? `${pathOf(parent)} > ${span.name}` : span.name;
  };
  return list.map(pathOf).sort();
}
