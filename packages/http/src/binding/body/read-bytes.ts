import type { Exchange } from '../../chain/exchange';
import { PayloadTooLargeError } from '../../errors/status-errors';
import { abandonBody } from './abandon-body';
import { contentOf } from './inflate';

/** A chunk costs far more than a byte, so a body that comes a byte at a time is joined as it goes. */
const MAX_LOOSE_CHUNKS = 1024;

export function bodyTooLarge(limit: number): PayloadTooLargeError {
  return new PayloadTooLargeError(`The body is larger than ${limit} bytes.`);
}

/** Fails a request whose body will be read no further. */
export function refuseBody(exchange: Exchange, error: unknown): void {
  abandonBody(exchange.req, exchange.res);
  exchange.fail(error);
}

/** Collects the body, decompressed. `done` is not called if the body is refused or the client leaves. */
export function readBytes(exchange: Exchange, limit: number, done: (bytes: Buffer) => void): void {
  const { req } = exchange;
  const content = contentOf(req);
  if (content !== req) content.on('error', (error) => refuseBody(exchange, error));
  else if (Number(req.headers['content-length']) > limit) return refuseBody(exchange, bodyTooLarge(limit));

  const chunks: Buffer[] = [];
  let size = 0;
  let joined = 0;
  const finish = (): void => done(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks, size));
  const collect = (chunk: Buffer | string): void => {
    // Earlier middleware may have called setEncoding().
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk, content.readableEncoding!) : chunk;
    size += bytes.length;
    if (size <= limit) {
      if (chunks.push(bytes) - joined === MAX_LOOSE_CHUNKS) joined = chunks.push(Buffer.concat(chunks.splice(joined)));
      return;
    }
    content.off('data', collect).off('end', finish);
    if (content !== req) content.destroy();
    refuseBody(exchange, bodyTooLarge(limit));
  };
  content.on('data', collect).on('end', finish).resume();
}
