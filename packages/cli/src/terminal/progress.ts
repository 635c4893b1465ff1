const FRAMES = ['-', '\\', '|', '/'];
const CLEAR_LINE = '\r\x1b[K';

/** Shows that `work` is under way: a spinner on a terminal, and one line elsewhere. Both go to stderr. */
export async function withProgress<Result>(label: string, work: () => Promise<Result>): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') {
    stderr.write(`${label}…\n`);
    return work();
  }
  const startedAt = Date.now();
  let frame = 0;
  const draw = (): void => {
    const seconds = Math.floor((Date.now() - startedAt) / 1000);
    stderr.write(`${CLEAR_LINE}${FRAMES[frame++ % FRAMES.length]} ${label}${seconds > 0 ? ` (${seconds} s)` : ''}`);
  };
  const timer = setInterval(draw, 100);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    stderr.write(CLEAR_LINE);
  }
}
