import { STATUS_CODES } from 'node:http';
import type { Exchange } from '../chain/exchange';
import { resetResponse } from '../chain/failure';
import { readError } from '../errors/read-error';
import { ValidationError } from '../errors/validation-error';
import { sendPayload } from './payload';

const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';

/** Answers an error as RFC 9457 describes. Of a fault, the client learns only the request's id. */
export function sendError(exchange: Exchange, error: unknown): void {
  const { status, detail, headers, isFault } = readError(error);
  const problem = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    detail,
    errors: !isFault && error instanceof ValidationError ? error.errors : undefined,
    requestId: status >= 500 ? exchange.id : undefined,
  };
  resetResponse(exchange, status, headers);
  sendPayload(exchange, JSON.stringify(problem), PROBLEM_TYPE);
}
