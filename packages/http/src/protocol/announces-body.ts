import type { IncomingMessage } from 'node:http';

/** Whether the headers announce a body. A chunked one may still turn out to be empty. */
export function announcesBody({ headers }: IncomingMessage): boolean {
  const length = headers['content-length'];
  return length === undefined ? headers['transfer-encoding'] !== undefined : Number(length) > 0;
}
