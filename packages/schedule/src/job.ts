import type { AppLogger, Discovery } from '@tramline/http';
import type { JobPlan } from './find-jobs';
import type { JobClaim } from './job-claim';

/** A timer does not follow the clock when that is set, or while the machine sleeps. So it looks again this often. */
const LONGEST_SLEEP_MS = 60_000;

/** How long `close()` waits for a claim. Its store may be the very thing that has gone away. */
const CLAIM_WAIT_MS = 2000;

export interface JobServices {
  readonly discovery: Discovery;
  readonly log: AppLogger;
  readonly claim: JobClaim | undefined;
}

/** Runs one method at its ticks, one run at a time. */
export class Job {
  #timer: NodeJS.Timeout | undefined;
  #state: 'idle' | 'busy' | 'overdue' = 'idle';
  #isClaiming = false;
  /** Settles once the latest tick has been refused, or its run has begun. */
  #beginning: Promise<void> | undefined;

  constructor(
    public plan: JobPlan,
    private readonly services: JobServices,
  ) {}

  start(): void {
    this.#waitFor(this.#tickAfter(Date.now()));
  }

  /** A tick that is being claimed still runs, since no other instance would. The app itself waits for a run. */
  async stop(): Promise<void> {
    clearTimeout(this.#timer);
    if (!this.#isClaiming) return;
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.#beginning, new Promise((resolve) => (timer = setTimeout(resolve, CLAIM_WAIT_MS)))]);
    clearTimeout(timer);
    if (this.#isClaiming)
      this.services.log.warn({ job: this.plan.name }, 'The app is closing, and claim() has not returned.');
  }

  #tickAfter(time: number): number {
    return Math.min(...this.plan.timetables.map((timetable) => timetable.after(time)));
  }

  #waitFor(dueAt: number): void {
    const wake = (): void => {
      const now = Date.now();
      if (now < dueAt) return this.#waitFor(dueAt);
      // Counting from now drops the ticks that have passed while the process was held up.
      this.#waitFor(this.#tickAfter(now));
      this.#tick(new Date(dueAt));
    };
    this.#timer = setTimeout(wake, Math.max(0, Math.min(dueAt - Date.now(), LONGEST_SLEEP_MS)));
  }

  #tick(dueAt: Date): void {
    if (this.#state === 'idle') {
      this.#state = 'busy';
      this.#beginning = this.#begin(dueAt);
    } else if (this.#state === 'busy') {
      this.#state = 'overdue';
      const subject = this.#isClaiming ? "The job's claim()" : 'The job';
      this.services.log.warn(
        this.#fields(dueAt),
        `${subject} is still under way. Its ticks are skipped until it ends.`,
      );
    }
  }

  async #begin(dueAt: Date): Promise<void> {
    const { discovery, log, claim } = this.services;
    const end = (): void => void (this.#state = 'idle');
    if (claim && !(await this.#isClaimed(claim, dueAt))) return end();
    void discovery
      .call(this.plan.use)
      .catch((err: unknown) => log.error({ ...this.#fields(dueAt), err }, 'The job failed.'))
      .finally(end);
  }

  async #isClaimed(claim: JobClaim, dueAt: Date): Promise<boolean> {
    this.#isClaiming = true;
    try {
      const verdict: unknown = await claim.claim(this.plan.name, new Date(dueAt));
      if (typeof verdict === 'boolean') return verdict;
      throw new TypeError(`claim() must give true or false, and it gave ${verdict === null ? null : typeof verdict}.`);
    } catch (err) {
      this.services.log.error(
        { ...this.#fields(dueAt), err },
        'The tick could not be claimed, so the job did not run.',
      );
      return false;
    } finally {
      this.#isClaiming = false;
    }
  }

  #fields(dueAt: Date): object {
    return { job: this.plan.name, dueAt: dueAt.toISOString() };
  }
}
