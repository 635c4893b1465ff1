import type { Exchange } from '../../chain/exchange';
import { PayloadTooLargeError } from '../../errors/status-errors';
import { abandonBody } from './abandon-body';
import { ByteCollector } from './byte-collector';
import { contentOf, statesMoreThan } from './inflate';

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
  if (statesMoreThan(req, limit)) return refuseBody(exchange, bodyTooLarge(limit));
  const content = contentOf(req);
  if (content !== req) content.on('error', (error) => refuseBody(exchange, error));

  const body = new ByteCollector();
  const finish = (): void => done(body.toBuffer());
  const collect = (chunk: Buffer | string): void => {
    // Earlier middleware may have called setEncoding().
    body.add(typeof chunk === 'string' ? Buffer.from(chunk, content.readableEncoding!) : chunk);
    if (body.size <= limit) return;
    content.off('data', collect).off('end', finish);
    if (content !== req) content.destroy();
    refuseBody(exchange, bodyTooLarge(limit));
  };
  content.on('data', collect).on('end', finish).resume();
}
