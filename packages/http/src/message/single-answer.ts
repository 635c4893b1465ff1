import { ServerResponse } from 'node:http';
import { asksForChunks, settleFraming } from './framing';
import { endInOneWrite } from './one-write';
import { OWNER, type RequestOwner } from './owner';

/** The methods below hand their arguments on untouched, so they need not repeat Node's overloads. */
interface Writing {
  setHeader(name: unknown, value: unknown): unknown;
  appendHeader(name: unknown, value: unknown): unknown;
  removeHeader(name: unknown): unknown;
  writeHead(status: unknown, reason: unknown, headers: unknown): unknown;
  flushHeaders(): void;
  write(chunk: unknown, encoding: unknown, callback: unknown): unknown;
  end(chunk: unknown, encoding: unknown, callback: unknown): unknown;
}

type Progress = Pick<ServerResponse, 'req' | 'headersSent' | 'writableEnded'>;

/**
 * A response that logs and drops a second answer. Node throws instead, and from a callback that ends the process: any
 * middleware that answers after the deadline's 503 would be enough.
 */
export const SingleAnswerResponse = class extends (ServerResponse as unknown as new (
  req: unknown,
  options: unknown,
) => Writing & Progress) {
  constructor(req: unknown, options: unknown) {
    super(req, options);
  }

  override setHeader(name: unknown, value: unknown): unknown {
    return isAnsweredInFull(this) ? drop(this) : super.setHeader(name, value);
  }

  override appendHeader(name: unknown, value: unknown): unknown {
    return isAnsweredInFull(this) ? drop(this) : super.appendHeader(name, value);
  }

  override removeHeader(name: unknown): unknown {
    return isAnsweredInFull(this) ? drop(this) : super.removeHeader(name);
  }

  override writeHead(status: unknown, reason: unknown, headers: unknown): unknown {
    if (isAnsweredInFull(this)) return drop(this);
    const res = this as unknown as ServerResponse;
    if (!res.headersSent && asksForChunks(res)) settleFraming(res, status as number);
    return super.writeHead(status, reason, headers);
  }

  override flushHeaders(): void {
    markWritten(this);
    super.flushHeaders();
  }

  override write(chunk: unknown, encoding: unknown, callback: unknown): unknown {
    markWritten(this);
    if (!this.writableEnded) return super.write(chunk, encoding, callback);
    drop(this);
    return false;
  }

  override end(chunk: unknown, encoding: unknown, callback: unknown): unknown {
    return this.writableEnded && chunk && typeof chunk !== 'function'
      ? drop(this)
      : super.end(chunk, encoding, callback);
  }
} as unknown as typeof ServerResponse;

/** Middleware such as compression ends the response later than it is asked to, so the owner knows first. */
export function isAnsweredInFull(res: Progress): boolean {
  return res.headersSent && (res.writableEnded || ownerOf(res)?.answeredInFull === true);
}

/** Ends the response with its whole body. */
export function endInFull(res: ServerResponse, body?: string | Uint8Array): void {
  if (typeof body === 'string' && res.end === SingleAnswerResponse.prototype.end) endInOneWrite(res, body);
  else res.end(body);
  const owner = ownerOf(res);
  if (owner) owner.answeredInFull = true;
}

function ownerOf({ req }: Progress): RequestOwner | undefined {
  return (req as { [OWNER]?: RequestOwner })[OWNER];
}

function markWritten(res: Progress): void {
  const owner = ownerOf(res);
  if (owner) owner.hasWritten = true;
}

function drop(res: Progress): Progress {
  ownerOf(res)?.dropSecondAnswer();
  return res;
}

/** Keeps this behaviour on a response whose prototype is about to be swapped. Middleware's patches lead to it already. */
export function pinSingleAnswer(res: object): void {
  for (const [name, method] of Object.entries(Object.getOwnPropertyDescriptors(SingleAnswerResponse.prototype))) {
    if (name !== 'constructor' && !Object.hasOwn(res, name)) Object.defineProperty(res, name, method);
  }
}
