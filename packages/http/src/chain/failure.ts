import { readError } from '../errors/read-error';
import { RequestOverError } from '../errors/request-over-error';
import { isAnsweredInFull } from '../message/single-answer';
import { publishError } from './diagnostics';
import type { Exchange } from './exchange';
import { dropRouteDefaults } from './route-defaults';

/** Headers that describe the body that was going to be sent, and would be wrong on an error's. */
const BODY_HEADERS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-language',
  'content-range',
  'content-disposition',
  'transfer-encoding',
  'trailer',
  'etag',
  'last-modified',
];

/** Takes an error out of the chain: to the filters if it can still be answered, and otherwise to the log. */
export function handleFailure(exchange: Exchange, error: unknown): void {
  const { res } = exchange;
  if (RequestOverError.is(error) && exchange.isHalted) return;
  const isFirst = !exchange.failed;
  const isGone = res.destroyed || exchange.req.socket.destroyed;
  exchange.failed = true;
  if (isFirst) exchange.error = error;
  publishError(exchange, error);

  if (isFirst && !isGone && !res.headersSent) {
    exchange.answering = false;
    return recover(exchange, error);
  }
  // The flag shows that the error is from the filter's own answer, not from a handler that has outrun its deadline.
  if (exchange.onFilterFailure && exchange.answering && !isGone && !res.headersSent)
    return exchange.onFilterFailure(error);

  const isExpected = (isGone || !isFirst) && (isAbort(error) || !readError(error).isFault);
  if (!isExpected) exchange.log('error', 'An error came too late to be answered.', { err: error });
  if (isFirst && res.headersSent) cutOff(exchange);
}

function recover(exchange: Exchange, error: unknown): void {
  try {
    exchange.chain.recover(exchange, error);
  } catch (err) {
    exchange.log('error', 'The answer to an error could not be sent.', { err });
    exchange.res.destroy();
  }
}

/** Ends a half-sent answer so that the client can tell it from a whole one. */
export function cutOff({ res }: Exchange): void {
  if (isAnsweredInFull(res)) return;
  // What was written in this tick is still corked, and destroying the socket would lose even the headers.
  setImmediate(() => res.destroy());
}

/** Readies the response for an error's answer, whoever gives it. */
export function resetResponse(exchange: Exchange, status: number, headers: object | undefined): void {
  const { res } = exchange;
  dropRouteDefaults(exchange);
  res.statusCode = status;
  res.statusMessage = '';
  if (res.getHeaderNames().length > 0) {
    // Removing a header that is not set would still stop Node from adding its own.
    for (const name of BODY_HEADERS) if (res.hasHeader(name)) res.removeHeader(name);
  }
  for (const [name, value] of Object.entries(headers ?? {})) {
    try {
      res.setHeader(name, value);
    } catch (err) {
      exchange.log('error', "An error's header is not valid, and was left out.", { err });
    }
  }
}

function isAbort(error: unknown): boolean {
  try {
    const { name, code } = error as { name?: unknown; code?: unknown };
    return name === 'AbortError' || name === 'TimeoutError' || code === 'ECONNRESET';
  } catch {
    return false;
  }
}
