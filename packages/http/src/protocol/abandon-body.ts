import type { IncomingMessage, ServerResponse } from 'node:http';
import { announcesBody } from './announces-body';
import { cancelContinue } from './expect-continue';

/** How much of a refused body is read and thrown away. */
const MAX_DISCARDED = 16 * 1024 * 1024;

/** How long a closing connection waits, from the last byte that was read, for the client to take its response. */
const LINGER_MS = 2000;

const abandoned = new WeakSet<IncomingMessage>();

/**
 * Gives up on a body that is still arriving. Left alone, Node either reads it all, however long it is, or closes at
 * once. Closing with unread bytes resets the connection, and the client may never see why it was refused.
 */
export function abandonBody(req: IncomingMessage, res: ServerResponse): void {
  if (req.complete || !announcesBody(req) || abandoned.has(req)) return;
  abandoned.add(req);
  cancelContinue(req);
  const endsSoon = Number(req.headers['content-length']) <= MAX_DISCARDED;
  if (!endsSoon) res.shouldKeepAlive = false;

  const { socket } = req;
  const { destroySoon } = socket;
  let linger: NodeJS.Timeout | undefined;
  let discarded = 0;

  // Node calls this once it has sent the last response of a connection.
  socket.destroySoon = () => {
    socket.end();
    linger ??= setTimeout(() => socket.destroy(), LINGER_MS).unref();
  };
  req.on('data', (chunk: Buffer) => {
    linger?.refresh();
    discarded += chunk.length;
    if (discarded > MAX_DISCARDED) req.pause();
  });
  req.on('end', () => {
    socket.destroySoon = destroySoon;
    // A connection that is a plain stream has no such method, and has been ended already.
    if (linger) socket.destroySoon?.();
  });
  req.resume();
}
