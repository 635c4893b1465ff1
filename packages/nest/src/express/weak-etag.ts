import * as crypto from 'node:crypto';

/** The tag that the etag package gives a body. One call to `hash` spares the `Hash` object that it makes. */
export function weakEtag(body: Buffer | string, length = Buffer.byteLength(body)): string {
  return `W/"${length.toString(16)}-${crypto.hash('sha1', body, 'base64').slice(0, 27)}"`;
}
