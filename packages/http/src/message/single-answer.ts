import { ServerResponse, type IncomingMessage } from 'node:http';
import { OWNER, type RequestOwner } from './owner';

const { prototype: node } = ServerResponse;

/**
 * A response that logs and drops a second answer. Node throws instead, and from a callback that ends the process: any
 * middleware that answers after the deadline's 503 would be enough.
 */
export class SingleAnswerResponse<Request extends IncomingMessage> extends ServerResponse<Request> {}

/** Middleware such as compression ends the response later than it is asked to, so the owner knows first. */
export function isAnsweredInFull(res: ServerResponse): boolean {
  return res.headersSent && (res.writableEnded || ownerOf(res)?.answeredInFull === true);
}

/** Ends the response with its whole body. */
export function endInFull(res: ServerResponse, body?: string | Uint8Array): void {
  res.end(body);
  const owner = ownerOf(res);
  if (owner) owner.answeredInFull = true;
}

function ownerOf({ req }: ServerResponse): RequestOwner | undefined {
  return (req as { [OWNER]?: RequestOwner })[OWNER];
}

type Method = (this: ServerResponse, first: unknown, second: unknown, third: unknown) => unknown;

function dropWhen(name: keyof ServerResponse, isLate: (res: ServerResponse, first: unknown) => boolean): void {
  const original = node[name] as Method;
  const guarded: Method = function (first, second, third) {
    if (!this.headersSent || !isLate(this, first)) return original.call(this, first, second, third);
    ownerOf(this)?.dropSecondAnswer();
    return name === 'write' ? false : this;
  };
  Object.defineProperty(SingleAnswerResponse.prototype, name, { value: guarded, writable: true, configurable: true });
}

for (const name of ['setHeader', 'appendHeader', 'removeHeader', 'writeHead'] as const)
  dropWhen(name, isAnsweredInFull);
dropWhen('write', (res) => res.writableEnded);
dropWhen('end', (res, chunk) => res.writableEnded && Boolean(chunk) && typeof chunk !== 'function');

/** Keeps this behaviour on a response whose prototype is about to be swapped. Middleware's patches lead to it already. */
export function pinSingleAnswer(res: object): void {
  for (const [name, method] of Object.entries(Object.getOwnPropertyDescriptors(SingleAnswerResponse.prototype))) {
    if (name !== 'constructor' && !Object.hasOwn(res, name)) Object.defineProperty(res, name, method);
  }
}
