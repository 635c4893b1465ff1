import * as crypto from 'node:crypto';

/** The tag that the etag package gives a body. One call to `hash` takes a third of the time of its `Hash` object. */
export function weakEtag(body: Buffer): string {
  return `W/"${body.length.toString(16)}-${crypto.hash('sha1', body, 'base64').slice(0, 27)}"`;
}
