import type { ServerResponse } from 'node:http';
import type { Exchange } from '../chain/exchange';
import { Reply } from '../contracts/reply';
import { isAnsweredInFull } from '../message/single-answer';
import { isBodiless } from './payload';
import { discardResult, sendResult } from './send-result';

/** Whether a source is writing to the response. `pipeline` pipes only Node's streams, but awaits `drain` for all. */
export function isFed(res: ServerResponse): boolean {
  return res.listenerCount('unpipe') > 0 || res.listenerCount('drain') > 0;
}

/** Whether the handler has written the head, and nothing that can be seen is going to end the answer. */
export function isLeftOpen({ res, answering }: Exchange): boolean {
  return res.headersSent && !answering && !isAnsweredInFull(res) && !isFed(res);
}

/** A handler that returns something has finished. One that returns nothing may go on from a callback. */
export function finishOpenAnswer(exchange: Exchange, result: unknown): void {
  const { res } = exchange;
  if (result === undefined || result === res) {
    if (isBodiless(res.statusCode)) res.end();
  } else if (!exchange.hasWritten && !(result instanceof Reply)) {
    sendResult(exchange, result);
  } else {
    exchange.log('warn', 'The handler has begun to answer, so its result was dropped and the response ended.');
    discardResult(exchange, result);
    res.end();
  }
}
