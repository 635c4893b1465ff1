/** One wiring mistake, found before the app serves anything. */
export interface BootProblem {
  /** A stable name for the kind of mistake, such as `NO_PROVIDER`. */
  readonly code: string;
  /** The class, method, parameter or option at fault. */
  readonly where: string;
  /** `file:line:column` of the decorator or call. */
  readonly position: string | undefined;
  /** What is wrong. */
  readonly message: string;
  /** What to do about it. */
  readonly fix: string;
}

/** A problem as an app or a plugin writes it, which seldom knows a position. */
type WrittenProblem = Omit<BootProblem, 'position'> & Partial<Pick<BootProblem, 'position'>>;

/** What `createApp` and `app.update` reject with. It lists every mistake found, not only the first. */
export class BootError extends Error {
  override readonly name = 'BootError';
  declare readonly problems: readonly BootProblem[];

  constructor(written: readonly WrittenProblem[], options?: ErrorOptions) {
    const problems = written.map((problem) => ({ ...problem, position: problem.position }));
    const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
    super([`The app cannot boot: ${count}.`, ...problems.map(formatProblem)].join('\n\n') + '\n', options);
    // Hidden from inspection, or a crash would print each problem twice.
    Object.defineProperty(this, 'problems', { value: problems });
  }
}

/** A problem as people read it in a terminal. */
export function formatProblem({ code, where, position, message, fix }: BootProblem): string {
  return [`${code} in ${where}`, ...(position ? [`at ${position}`] : []), message, `Fix: ${fix}`].join('\n  ');
}
