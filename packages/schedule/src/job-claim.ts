/** Decides which of several instances of an app runs a job's tick. */
export interface JobClaim {
  /**
   * Gives `true` to only one of all who ask with the same arguments. `job` is a name such as `Digest.send`, and `dueAt`
   * is the time of the tick, which is the same in every instance.
   */
  claim(job: string, dueAt: Date): boolean | PromiseLike<boolean>;
}
