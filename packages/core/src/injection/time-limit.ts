/** One hook that hangs must not keep the app from starting the next, or from stopping. */
const HOOK_MS = 10_000;

/** Settles as `work` does, or rejects once a lifecycle hook's time is up. */
export function withinTimeLimit(work: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`It did not finish within ${HOOK_MS} ms.`)), HOOK_MS);
    void Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
