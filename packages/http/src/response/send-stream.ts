import { types } from 'node:util';
import type { ActiveRequest } from '../chain/stage';
import { BYTES_TYPE } from '../formats/media-types';
import { cutOff } from '../protocol/single-response';
import { destroyStream, holdErrors, isBlob, toReadable, type StreamSource } from '../serialize/stream-source';
import { endWithoutBody, isBodiless } from './payload';
import { ResponseWriter } from './response-writer';

/**
 * Sends a stream. The headers wait for its first chunk, so that a source that cannot be opened gets an error response.
 */
export async function sendStream(request: ActiveRequest, source: StreamSource): Promise<void> {
  const { req, res } = request;
  const { hasFailed } = request.state;
  // The handler may have written a head of its own.
  const hasHead = res.headersSent;
  if (isBodiless(res.statusCode)) {
    destroyStream(source);
    return hasHead ? void res.end() : endWithoutBody(res);
  }

  const readable = toReadable(source);
  holdErrors(readable);
  const writer = new ResponseWriter(request, () => [readable, source].forEach(destroyStream));
  // The deadline may pass while the first chunk is awaited. The error response is then sent instead.
  const isSuperseded = (): boolean =>
    writer.isClosed || res.headersSent !== hasHead || request.state.hasFailed !== hasFailed;
  let hasStarted = false;
  try {
    for await (const chunk of readable) {
      assertSendable(chunk);
      if (!hasStarted) {
        if (isSuperseded()) return;
        describe(request, source);
        hasStarted = true;
      }
      if (req.method === 'HEAD') break;
      await writer.write(chunk);
    }
  } catch (error) {
    if (writer.isClosed) return;
    if (hasStarted) cutOff(res);
    throw error;
  }
  if (!hasStarted) {
    if (isSuperseded()) return;
    describe(request, source);
  }
  res.end();
}

function describe({ res }: ActiveRequest, source: StreamSource): void {
  if (res.headersSent) return;
  if (!res.hasHeader('content-type')) res.setHeader('Content-Type', (isBlob(source) && source.type) || BYTES_TYPE);
  if (isBlob(source)) res.setHeader('Content-Length', source.size);
}

function assertSendable(chunk: unknown): asserts chunk is string | Uint8Array {
  if (typeof chunk === 'string' || types.isUint8Array(chunk)) return;
  throw new TypeError('A stream that is sent must give bytes or text. Turn its objects into text, or use sse().');
}
