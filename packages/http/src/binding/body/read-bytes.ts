import type { ActiveRequest } from '../../chain/stage';
import { PayloadTooLargeError } from '../../errors/status-errors';
import { abandonBody } from '../../protocol/abandon-body';
import { ByteCollector } from './byte-collector';
import { contentOf, statesMoreThan } from './inflate';

export function bodyTooLarge(limit: number): PayloadTooLargeError {
  return new PayloadTooLargeError(`The body is larger than ${limit} bytes.`);
}

/** Fails a request whose body will be read no further. */
export function refuseBody(request: ActiveRequest, error: unknown): void {
  abandonBody(request.req, request.res);
  request.fail(error);
}

/** Collects the body, decompressed. `done` is not called if the body is refused or the client leaves. */
export function readBytes(request: ActiveRequest, limit: number, done: (bytes: Buffer) => void): void {
  const { req } = request;
  if (statesMoreThan(req, limit)) return refuseBody(request, bodyTooLarge(limit));
  const content = contentOf(req);
  if (content !== req) content.on('error', (error) => refuseBody(request, error));

  const body = new ByteCollector();
  const finish = (): void => done(body.toBuffer());
  const collect = (chunk: Buffer | string): void => {
    // Earlier middleware may have called setEncoding().
    body.add(typeof chunk === 'string' ? Buffer.from(chunk, content.readableEncoding!) : chunk);
    if (body.size <= limit) return;
    content.off('data', collect).off('end', finish);
    if (content !== req) content.destroy();
    refuseBody(request, bodyTooLarge(limit));
  };
  content.on('data', collect).on('end', finish).resume();
}
