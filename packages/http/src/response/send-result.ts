import { isThenable } from '@tramline/core';
import type { ActiveRequest } from '../chain/stage';
import { DISCARD, Reply, SEND } from '../contracts/reply';
import { BYTES_TYPE, JSON_TYPE, TEXT_TYPE } from '../formats/media-types';
import { isBytes } from '../serialize/is-reply';
import { destroyStream, isStream } from '../serialize/stream-source';
import { toJson, type Encode } from '../serialize/to-json';
import { sendEmpty, sendPayload } from './payload';
import { sendStream } from './send-stream';
import { isWrapped, sendThroughWrappers } from './wrapped-methods';

/** Responds with what a handler, guard or filter returned. `encode` makes the JSON of data. */
export function sendResult(request: ActiveRequest, result: unknown, encode: Encode = toJson): void {
  if (typeof result === 'string') return sendBody(request, result, TEXT_TYPE);
  // `return res.status(202)` gives the response, which is no body.
  if (result === undefined || result === request.res) return sendEmpty(request);
  if (typeof result === 'object' && result !== null) {
    if (result instanceof Reply) return sendLater(request, () => result[SEND](request));
    if (isStream(result)) return sendLater(request, () => sendStream(request, result));
    if (isBytes(result)) return sendBody(request, asBuffer(result), BYTES_TYPE);
  }
  sendBody(request, encode(result, request), JSON_TYPE);
}

function sendBody(request: ActiveRequest, body: string | Uint8Array, type: string): void {
  if (isWrapped(request.res)) sendThroughWrappers(request, body, type);
  else sendPayload(request, body, type);
}

/** Releases a result that will never be sent, because the client has left or another response came first. */
export function discardResult(request: ActiveRequest, result: unknown): void {
  if (result === undefined || result === request.res) return;
  if (request.state.hasFailed) request.log('warn', 'The handler gave a second answer, after an error. It was dropped.');
  // A stream that the handler has piped to the response is still being sent.
  if (request.res.listenerCount('unpipe') === 0) release(request, result);
  else request.end.onRelease(() => release(request, result));
}

function release(request: ActiveRequest, result: unknown): void {
  if (result instanceof Reply) result[DISCARD]?.(request);
  else if (typeof result === 'object' && result !== null && isStream(result)) destroyStream(result);
}

function sendLater(request: ActiveRequest, send: () => void | Promise<void>): void {
  request.state.beginResponse();
  const sending = send();
  if (isThenable(sending)) request.await(sending, () => {});
}

function asBuffer(bytes: ArrayBufferView | ArrayBufferLike): Buffer {
  return ArrayBuffer.isView(bytes) ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength) : Buffer.from(bytes);
}
