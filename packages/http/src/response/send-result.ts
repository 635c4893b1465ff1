import { isThenable } from '@tramline/core';
import type { Exchange } from '../chain/exchange';
import { Reply, SEND } from '../contracts/reply';
import { applyOutputRules } from './output-rules';
import { sendEmpty, sendPayload } from './payload';

const JSON_TYPE = 'application/json; charset=utf-8';
const TEXT_TYPE = 'text/plain; charset=utf-8';

/** Answers with what a handler, guard or filter returned. */
export function sendResult(exchange: Exchange, result: unknown): void {
  if (result === undefined) return sendEmpty(exchange);
  if (typeof result === 'string') return sendPayload(exchange, result, TEXT_TYPE);
  if (result instanceof Reply) return sendReply(exchange, result);
  const json = JSON.stringify(applyOutputRules(result)) as string | undefined;
  if (json === undefined) throw new TypeError(`A ${typeof result} cannot be sent. Was a call forgotten?`);
  sendPayload(exchange, json, JSON_TYPE);
}

/** Lets go of a result that will never be sent, because the client has left or another answer came first. */
export function discardResult(_exchange: Exchange, _result: unknown): void {}

function sendReply(exchange: Exchange, reply: Reply): void {
  exchange.answering = true;
  const sending = reply[SEND](exchange);
  if (isThenable(sending)) exchange.await(sending, () => {});
}
