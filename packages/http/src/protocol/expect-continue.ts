import type { IncomingMessage, ServerResponse } from 'node:http';

/** The requests whose client is waiting to be told to send the body. */
const waiting = new WeakSet<IncomingMessage>();

/**
 * Holds `100 Continue` back until something reads the body, so that a client which is refused need not send it. A
 * success that reads nothing sends it too, because Node would otherwise close the connection.
 */
export function deferContinue(req: IncomingMessage, res: ServerResponse): void {
  const { _read: read } = req;
  const { writeHead } = res;
  const sendContinue = (): void => void (waiting.delete(req) && !res.headersSent && res.writeContinue());
  waiting.add(req);
  req._read = (size) => {
    sendContinue();
    read.call(req, size);
  };
  res.writeHead = (...args: unknown[]) => {
    if (Number(args[0]) < 300) sendContinue();
    return Reflect.apply(writeHead, res, args);
  };
}

/** Keeps the client from being asked for a body that will only be thrown away. */
export function cancelContinue(req: IncomingMessage): void {
  waiting.delete(req);
}
