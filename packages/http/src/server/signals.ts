import { constants } from 'node:os';

const SIGNALS = ['SIGTERM', 'SIGINT'] as const;

/** A terminal and npm each pass on one Ctrl+C, so a signal that follows this closely is the same request. */
const ECHO_MS = 1000;

/** How long the process gets to end by itself, flushing its logs, before whatever holds it open is given up on. */
const EXIT_MS = 1000;

/** Calls `close` on SIGTERM or SIGINT and then lets the process end. A second signal ends it at once. */
export function closeOnSignals(close: () => Promise<void>): () => void {
  let firstAt: number | undefined;
  const onSignal = (signal: (typeof SIGNALS)[number]): void => {
    if (firstAt !== undefined) {
      if (performance.now() - firstAt > ECHO_MS) process.exit(128 + constants.signals[signal]);
      return;
    }
    firstAt = performance.now();
    void close().then(() => {
      // Another listener, such as a second app's, may still have work to do.
      if (process.listenerCount(signal) === 0) setTimeout(() => process.exit(), EXIT_MS).unref();
    });
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return () => SIGNALS.forEach((signal) => process.off(signal, onSignal));
}
