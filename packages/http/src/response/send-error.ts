import { STATUS_CODES } from 'node:http';
import type { Exchange } from '../chain/exchange';
import { resetResponse } from '../chain/failure';
import { readError } from '../errors/read-error';
import { ValidationError } from '../errors/validation-error';
import { sendPayload } from './payload';
import { toJson } from './to-json';

const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';

/** Answers an error as RFC 9457 describes. Of a fault, the client learns only the request's id. */
export function sendError(exchange: Exchange, error: unknown): void {
  const { status, detail, headers, extensions, isFault } = readError(error);
  const problem = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    detail,
    errors: !isFault && error instanceof ValidationError ? error.errors : undefined,
    requestId: status >= 500 ? exchange.id : undefined,
  };
  resetResponse(exchange, status, headers);
  sendPayload(exchange, extensions ? extended(problem, extensions, exchange) : JSON.stringify(problem), PROBLEM_TYPE);
}

/** The extensions may say what kind of problem it is, but cannot contradict the response. */
function extended({ type, title, ...facts }: Record<string, unknown>, extensions: object, exchange: Exchange): string {
  const defined = (members: object): object =>
    Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined));
  try {
    return toJson({ type, title, ...defined(facts), ...defined(extensions), ...defined(facts) });
  } catch (err) {
    exchange.log('error', "An error's extensions cannot be sent as JSON, and were left out.", { err });
    return JSON.stringify({ type, title, ...facts });
  }
}
