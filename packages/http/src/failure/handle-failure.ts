import type { ActiveRequest, Continuation } from '../chain/stage';
import { readError } from '../errors/read-error';
import { cutOff } from '../protocol/single-response';

/** Decides where an error goes: to the filters while a response can still be sent, and otherwise to the log. */
export function handleFailure(request: ActiveRequest, error: unknown, runFilters: Continuation): void {
  const { req, res, state } = request;
  const isFirst = state.fail(error);
  const isGone = res.destroyed || req.socket.destroyed;

  if (!isGone && !res.headersSent) {
    if (isFirst) return tryFilters(request, error, runFilters);
    // A filter's own response has failed, such as an error page that cannot be rendered.
    if (state.toNextFilter) return state.toNextFilter(error);
  }

  const isExpected = (isGone || !isFirst) && (isAbort(error) || !readError(error).isFault);
  if (!isExpected) request.log('error', 'An error came too late to be answered.', { err: error });
  if (isFirst && res.headersSent) cutOff(res);
}

function tryFilters(request: ActiveRequest, error: unknown, runFilters: Continuation): void {
  try {
    runFilters(request, error);
  } catch (err) {
    request.log('error', 'The answer to an error could not be sent.', { err });
    request.res.destroy();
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
