import { AppLogger, BootError, Discovery, Inject, Lifecycle, Optional, token } from '@tramline/http';
import { AsyncResource } from 'node:async_hooks';
import { findJobs, isSameMethod } from './find-jobs';
import { Job, type JobServices } from './job';
import type { JobClaim } from './job-claim';

export const Claim = token<JobClaim>('JobClaim');

/** Keeps the jobs of one app running, from when it is ready until it closes. */
export class Scheduler {
  readonly #services: JobServices;
  #jobs: Job[] = [];
  #isClosing = false;

  constructor(
    @Inject(Discovery) discovery: Discovery,
    @Inject(Lifecycle) lifecycle: Lifecycle,
    @Inject(AppLogger) log: AppLogger,
    @Optional() @Inject(Claim) claim: JobClaim | undefined,
  ) {
    if (claim !== undefined && typeof claim?.claim !== 'function') {
      const [message, fix] = ['Its claim has no claim() method.', 'Give that class claim(job, dueAt).'];
      throw new BootError([{ code: 'BAD_SCHEDULE', where: 'schedule()', message, fix }]);
    }
    this.#services = { discovery, log, claim };
    // A request may call `app.update()`, and the timers must not keep that request's context.
    lifecycle.onReady(
      AsyncResource.bind(() => this.#matchApp()),
      { afterUpdates: true },
    );
    lifecycle.onClosing(() => this.#stop());
  }

  /** A job that the app had before an update goes on as it was, so that it does not overlap itself. */
  #matchApp(): void {
    if (this.#isClosing) return;
    const before = this.#jobs;
    this.#jobs = findJobs(this.#services.discovery).jobs.map((plan) => {
      const kept = before.find((job) => isSameMethod(job.plan.use, plan.use));
      if (kept) return Object.assign(kept, { plan });
      const job = new Job(plan, this.#services);
      job.start();
      return job;
    });
    for (const job of before) if (!this.#jobs.includes(job)) void job.stop();
  }

  async #stop(): Promise<void> {
    this.#isClosing = true;
    await Promise.all(this.#jobs.map((job) => job.stop()));
  }
}
