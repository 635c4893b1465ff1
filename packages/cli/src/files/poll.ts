/** Looking works on every file system, also in a container's mounted folder, where change events may not arrive. */
const INTERVAL_MS = 400;

/**
 * Calls `onChange` whenever `look` gives another text, until the function that it returns is called. `look` gives
 * undefined when it cannot tell.
 */
export function poll(look: () => string | undefined, onChange: () => void): () => void {
  let last = look();
  const timer = setInterval(() => {
    const now = look();
    if (now === undefined || now === last) return;
    last = now;
    onChange();
  }, INTERVAL_MS);
  return () => clearInterval(timer);
}
