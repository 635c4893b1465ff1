import { types } from 'node:util';
import type { Exchange } from '../chain/exchange';
import { cutOff } from '../chain/failure';
import { Outlet } from './outlet';
import { BYTES_TYPE } from '../message/media-types';
import { endWithoutBody, isBodiless } from './payload';
import { destroyStream, holdErrors, isBlob, toReadable, type StreamSource } from './stream-source';

/** Sends a stream. The headers wait for its first chunk, so that a source that cannot be opened gets an error answer. */
export async function sendStream(exchange: Exchange, source: StreamSource): Promise<void> {
  const { req, res, failed } = exchange;
  // The handler may have written a head of its own.
  const hasHead = res.headersSent;
  if (isBodiless(res.statusCode)) {
    destroyStream(source);
    return hasHead ? void res.end() : endWithoutBody(res);
  }

  const readable = toReadable(source);
  holdErrors(readable);
  const outlet = new Outlet(exchange, () => [readable, source].forEach(destroyStream));
  // While the first chunk is awaited, the deadline may pass, and the answer is then the error's.
  const isOvertaken = (): boolean => outlet.isClosed || res.headersSent !== hasHead || exchange.failed !== failed;
  let hasStarted = false;
  try {
    for await (const chunk of readable) {
      assertSendable(chunk);
      if (!hasStarted) {
        if (isOvertaken()) return;
        describe(exchange, source);
        hasStarted = true;
      }
      if (req.method === 'HEAD') break;
      await outlet.write(chunk);
    }
  } catch (error) {
    if (outlet.isClosed) return;
    if (hasStarted) cutOff(exchange);
    throw error;
  }
  if (!hasStarted) {
    if (isOvertaken()) return;
    describe(exchange, source);
  }
  res.end();
}

function describe({ res }: Exchange, source: StreamSource): void {
  if (res.headersSent) return;
  if (!res.hasHeader('content-type')) res.setHeader('Content-Type', (isBlob(source) && source.type) || BYTES_TYPE);
  if (isBlob(source)) res.setHeader('Content-Length', source.size);
}

function assertSendable(chunk: unknown): asserts chunk is string | Uint8Array {
  if (typeof chunk === 'string' || types.isUint8Array(chunk)) return;
  throw new TypeError('A stream that is sent must give bytes or text. Turn its objects into text, or use sse().');
}
