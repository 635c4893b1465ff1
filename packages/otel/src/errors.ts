import type { Span } from '@opentelemetry/api';
import { HttpError } from '@tramline/http';
import { inspect } from 'node:util';

interface ErrorFields {
  readonly name?: unknown;
  readonly message?: unknown;
  readonly status?: unknown;
  readonly statusCode?: unknown;
  readonly expose?: unknown;
  readonly getStatus?: () => unknown;
}

/**
 * Whether the error stands for a 4xx, which by OpenTelemetry's conventions is no failure of the server. As for the
 * response, a bare `status` counts only from middleware, because an HTTP client's error has that of another server.
 */
export function isRefusal(error: unknown, isFromMiddleware = false): boolean {
  const { status, statusCode, expose, getStatus } = fieldsOf(error);
  const isMeant = isFromMiddleware || error instanceof HttpError || typeof expose === 'boolean' || getStatus;
  const code = status ?? statusCode;
  return Boolean(isMeant) && typeof code === 'number' && code >= 400 && code < 500;
}

export function typeOf(error: unknown): string {
  const { name } = fieldsOf(error);
  return typeof name === 'string' ? name : '_OTHER';
}

export function recordError(span: Span, error: unknown): void {
  if (typeof fieldsOf(error).message === 'string') span.recordException(error as Error);
  else span.recordException(typeof error === 'string' ? error : inspect(error, { depth: 0 }));
}

/** Anything can be thrown, and an error in a subscriber would end the process. */
function fieldsOf(error: unknown): ErrorFields {
  try {
    const { name, message, status, statusCode, expose, getStatus } = error as ErrorFields;
    return { name, message, status, statusCode, expose, getStatus };
  } catch {
    return {};
  }
}
