/** With the status that a shell expects of a process that each one has ended. */
const SIGNALS = new Map<NodeJS.Signals, number>([
  ['SIGTERM', 143],
  ['SIGINT', 130],
]);

/** A terminal and npm each pass on one Ctrl+C, so a signal that follows this closely is the same request. */
const ECHO_MS = 1000;

/** How long the process gets to end by itself, flushing its logs, before whatever holds it open is given up on. */
const EXIT_MS = 1000;

/** Calls `close` on SIGTERM or SIGINT and then lets the process end. A second signal ends it at once. */
export function closeOnSignals(close: () => Promise<void>): () => void {
  let firstAt: number | undefined;
  const onSignal = (signal: NodeJS.Signals): void => {
    if (firstAt !== undefined) {
      if (performance.now() - firstAt > ECHO_MS) process.exit(SIGNALS.get(signal));
      return;
    }
    firstAt = performance.now();
    void close().then(() => {
      // Another listener, such as a second app's, may still have work to do.
      if (process.listenerCount(signal) === 0) setTimeout(() => process.exit(), EXIT_MS).unref();
    });
  };
  for (const signal of SIGNALS.keys()) process.on(signal, onSignal);
  return () => SIGNALS.forEach((_, signal) => process.off(signal, onSignal));
}
