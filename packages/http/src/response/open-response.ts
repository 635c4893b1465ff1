import type { ServerResponse } from 'node:http';
import type { ActiveRequest } from '../chain/stage';
import { Reply } from '../contracts/reply';
import { isComplete } from '../protocol/single-response';
import { isBodiless } from './payload';
import { discardResult, sendResult } from './send-result';

/** Whether a source is writing to the response. `pipeline` pipes only Node's streams, but awaits `drain` for all. */
export function hasSource(res: ServerResponse): boolean {
  return res.listenerCount('unpipe') > 0 || res.listenerCount('drain') > 0;
}

/** Whether the handler has written the headers, and nothing that we know of is going to end the response. */
export function isLeftOpen({ res, state }: ActiveRequest): boolean {
  return res.headersSent && !state.isResponding && !isComplete(res) && !hasSource(res);
}

/** A handler that returns something has finished. One that returns nothing may go on from a callback. */
export function finishOpenResponse(request: ActiveRequest, result: unknown): void {
  const { res } = request;
  if (result === undefined || result === res) {
    if (isBodiless(res.statusCode)) res.end();
  } else if (!request.state.hasWritten && !(result instanceof Reply)) {
    sendResult(request, result);
  } else {
    request.log('warn', 'The handler has begun to answer, so its result was dropped and the response ended.');
    discardResult(request, result);
    res.end();
  }
}
