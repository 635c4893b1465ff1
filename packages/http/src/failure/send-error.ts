import { STATUS_CODES } from 'node:http';
import type { ActiveRequest } from '../chain/stage';
import { readError, type ErrorReading } from '../errors/read-error';
import { ValidationError } from '../errors/validation-error';
import { sendPayload } from '../response/payload';
import { toJson } from '../serialize/to-json';
import { resetResponse } from './reset-response';

const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';

/** Sends an error as RFC 9457 describes. For an unexpected error, the client learns only the request's id. */
export function sendError(request: ActiveRequest, error: unknown): void {
  const reading = readError(error);
  resetResponse(request, reading);
  sendPayload(request, problemJson(request, error, reading), PROBLEM_TYPE);
}

export function problemJson(request: ActiveRequest, error: unknown, reading: ErrorReading): string {
  const { status, detail, extensions, isFault } = reading;
  const problem = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    detail,
    errors: !isFault && error instanceof ValidationError ? error.errors : undefined,
    requestId: status >= 500 ? request.id : undefined,
  };
  return extensions ? extended(problem, extensions, request) : JSON.stringify(problem);
}

/** Extensions may replace `type` and `title`, but not the other members, such as `status`. */
function extended(
  { type, title, ...facts }: Record<string, unknown>,
  extensions: object,
  request: ActiveRequest,
): string {
  const defined = (members: object): object =>
    Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined));
  try {
    return toJson({ type, title, ...defined(facts), ...defined(extensions), ...defined(facts) });
  } catch (err) {
    request.log('error', "An error's extensions cannot be sent as JSON, and were left out.", { err });
    return JSON.stringify({ type, title, ...facts });
  }
}
