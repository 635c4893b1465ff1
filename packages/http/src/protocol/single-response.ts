import { ServerResponse } from 'node:http';
import { endInOneWrite } from '../node-internals/one-write';
import { linkOf } from '../state/request-link';
import { asksForChunks, settleFraming } from './framing';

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
 * A response that logs and drops a second response. Node throws instead, and a throw from a callback ends the process.
 * Any middleware that responds after the deadline's 503 would cause that.
 */
export const SingleResponse = class extends (ServerResponse as unknown as new (
  req: unknown,
  options: unknown,
) => Writing & Progress) {
  constructor(req: unknown, options: unknown) {
    super(req, options);
  }

  override setHeader(name: unknown, value: unknown): unknown {
    return isComplete(this) ? drop(this) : super.setHeader(name, value);
  }

  override appendHeader(name: unknown, value: unknown): unknown {
    return isComplete(this) ? drop(this) : super.appendHeader(name, value);
  }

  override removeHeader(name: unknown): unknown {
    return isComplete(this) ? drop(this) : super.removeHeader(name);
  }

  override writeHead(status: unknown, reason: unknown, headers: unknown): unknown {
    if (isComplete(this)) return drop(this);
    const res = this as unknown as ServerResponse;
    if (!res.headersSent && asksForChunks(res)) settleFraming(res, status as number);
    return super.writeHead(status, reason, headers);
  }

  override flushHeaders(): void {
    linkOf(this.req)?.state.noteWrite();
    super.flushHeaders();
  }

  override write(chunk: unknown, encoding: unknown, callback: unknown): unknown {
    linkOf(this.req)?.state.noteWrite();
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

/**
 * Middleware such as compression delays the real `end`, so the request's state may know of the end before Node does.
 */
export function isComplete(res: Progress): boolean {
  return res.headersSent && (res.writableEnded || linkOf(res.req)?.state.isDone === true);
}

/** Ends the response with its whole body. */
export function endWithBody(res: ServerResponse, body?: string | Uint8Array): void {
  const link = linkOf(res.req);
  // Bun decides on trailers before it calls `writeHead`, which would settle this too.
  if (!res.headersSent && asksForChunks(res)) settleFraming(res, res.statusCode);
  const isUnwrapped = res.end === SingleResponse.prototype.end;
  if (typeof body === 'string' && isUnwrapped && link?.settings.nodeShortcuts) endInOneWrite(res, body);
  else res.end(body);
  // Middleware that has wrapped `end` may delay even the headers.
  if (res.headersSent) link?.state.completeResponse();
  else link?.state.beginResponse();
}

/** Ends a half-sent response so that the client can tell it from a whole one. */
export function cutOff(res: ServerResponse): void {
  if (isComplete(res)) return;
  // What was written in this tick is still corked, and destroying the socket would lose even the headers.
  setImmediate(() => res.destroy());
}

function drop(res: Progress): Progress {
  linkOf(res.req)?.reportSecondResponse();
  return res;
}

/**
 * Copies these methods onto a response whose prototype is about to be replaced. A method that middleware has patched is
 * left alone, because it already calls ours.
 */
export function keepSingleResponse(res: object): void {
  for (const [name, method] of Object.entries(Object.getOwnPropertyDescriptors(SingleResponse.prototype))) {
    if (name !== 'constructor' && !Object.hasOwn(res, name)) Object.defineProperty(res, name, method);
  }
}
