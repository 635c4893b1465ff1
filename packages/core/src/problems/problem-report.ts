import type { BootProblem } from './boot-error';
import { formatPosition, type SourcePosition } from './source-position';

/** The place of a possible mistake, as the user knows it. */
export interface Place {
  /** Such as `UserPosts.one, parameter 2`. */
  readonly where: string;
  readonly position: SourcePosition | undefined;
}

/** A problem without its place. */
export type Finding = Pick<BootProblem, 'code' | 'message' | 'fix'>;

type Wording = Omit<Finding, 'code'>;

/** Turns a table of wordings, keyed by code, into functions that return findings with that code. */
export function defineProblems<Table extends Record<string, (...details: never[]) => Wording>>(
  table: Table,
): { readonly [Code in keyof Table]: (...details: Parameters<Table[Code]>) => Finding } {
  const entries = Object.entries(table).map(([code, word]) => [
    code,
    (...details: never[]) => ({ code, ...word(...details) }),
  ]);
  return Object.fromEntries(entries);
}

/** Collects the problems and warnings of one boot. A mistake that many routes share is listed once. */
export class ProblemReport {
  readonly #problems = new Map<string, BootProblem>();
  readonly #warnings = new Map<string, BootProblem>();
  #reword: ((text: string) => string) | undefined = undefined;

  get problems(): BootProblem[] {
    return [...this.#problems.values()];
  }

  get warnings(): BootProblem[] {
    return [...this.#warnings.values()];
  }

  /** Records a mistake that stops the boot. */
  add(finding: Finding, place: Place): void {
    record(this.#problems, this.#worded(finding), place);
  }

  /** Takes over another report's problems, without its warnings. */
  addProblemsOf(other: ProblemReport): void {
    for (const [key, problem] of other.#problems) this.#problems.set(key, problem);
  }

  /** Records a likely slip that does not stop the boot. */
  warn(finding: Finding, place: Place): void {
    record(this.#warnings, this.#worded(finding), place);
  }

  /** Rewords the advice for what `work` finds, for a caller whose users write other names than the checks expect. */
  rewording(reword: (fix: string) => string, work: () => void): void {
    this.#reword = reword;
    try {
      work();
    } finally {
      this.#reword = undefined;
    }
  }

  #worded(finding: Finding): Finding {
    return this.#reword ? { ...finding, fix: this.#reword(finding.fix) } : finding;
  }
}

/** Joins a finding and its place. */
export function locate({ code, message, fix }: Finding, { where, position }: Place): BootProblem {
  return { code, where, position: formatPosition(position), message, fix };
}

function record(list: Map<string, BootProblem>, finding: Finding, place: Place): void {
  const problem = locate(finding, place);
  list.set(JSON.stringify(problem), problem);
}
