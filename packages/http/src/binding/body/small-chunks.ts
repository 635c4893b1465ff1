// A chunked body may have a chunk for each byte, and a chunk costs far more than a byte does.
import type { IncomingMessage } from 'node:http';
import { Writable } from 'node:stream';

const CHUNKS_PER_TURN = 4096;

/** Lets other requests run now and then. Node would take up to 2 MB from the socket in one turn of the event loop. */
export function paceChunks(req: IncomingMessage): void {
  let count = 0;
  req.on('data', () => {
    if (++count % CHUNKS_PER_TURN !== 0 || req.isPaused()) return;
    req.pause();
    setImmediate(() => req.resume());
  });
}

/** Joins the chunks that arrive while `target` is busy. zlib sends each write to another thread, which is slow. */
export function joinChunks(target: Writable): Writable {
  return new Writable({
    // The target reports its own errors.
    writev: (writes, done) => void target.write(Buffer.concat(writes.map(({ chunk }) => chunk)), () => done()),
    final: (done) => {
      target.end();
      done();
    },
  });
}
