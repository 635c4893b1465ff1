import { isThenable } from '@tramline/core';
import type { Exchange } from '../chain/exchange';
import { Reply, SEND } from '../contracts/reply';
import { BYTES_TYPE, JSON_TYPE, TEXT_TYPE } from '../message/media-types';
import { isBytes } from './is-reply';
import { sendEmpty, sendPayload } from './payload';
import { sendStream } from './send-stream';
import { EventStream } from './sse';
import { destroyStream, isStream } from './stream-source';
import { toJson } from './to-json';
import { isWrapped, sendThroughWrappers } from './wrapped-methods';

/** Answers with what a handler, guard or filter returned. */
export function sendResult(exchange: Exchange, result: unknown): void {
  if (typeof result === 'string') return sendBody(exchange, result, TEXT_TYPE);
  // `return res.status(202)` gives the response, which is no body.
  if (result === undefined || result === exchange.res) return sendEmpty(exchange);
  if (typeof result === 'object' && result !== null) {
    if (result instanceof Reply) return sendLater(exchange, () => result[SEND](exchange));
    if (isStream(result)) return sendLater(exchange, () => sendStream(exchange, result));
    if (isBytes(result)) return sendBody(exchange, asBuffer(result), BYTES_TYPE);
  }
  sendBody(exchange, toJson(result), JSON_TYPE);
}

function sendBody(exchange: Exchange, body: string | Uint8Array, type: string): void {
  if (isWrapped(exchange.res)) sendThroughWrappers(exchange, body, type);
  else sendPayload(exchange, body, type);
}

/** Lets go of a result that will never be sent, because the client has left or another answer came first. */
export function discardResult(exchange: Exchange, result: unknown): void {
  if (result === undefined || result === exchange.res) return;
  if (exchange.failed) exchange.log('warn', 'The handler gave a second answer, after an error. It was dropped.');
  // A stream that the handler has piped to the response is still being sent.
  if (exchange.res.listenerCount('unpipe') === 0) release(exchange, result);
  else exchange.ending.onRelease(() => release(exchange, result));
}

function release(exchange: Exchange, result: unknown): void {
  if (result instanceof EventStream) result.close(exchange);
  else if (typeof result === 'object' && result !== null && isStream(result)) destroyStream(result);
}

function sendLater(exchange: Exchange, send: () => void | Promise<void>): void {
  exchange.answering = true;
  const sending = send();
  if (isThenable(sending)) exchange.await(sending, () => {});
}

function asBuffer(bytes: ArrayBufferView | ArrayBufferLike): Buffer {
  return ArrayBuffer.isView(bytes) ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength) : Buffer.from(bytes);
}
