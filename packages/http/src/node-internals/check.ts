/** Runs a check of what a shortcut relies on, once and when it is first needed. One that throws has not found it. */
export function checkOnce(check: () => boolean): () => boolean {
  let isFound: boolean | undefined;
  const run = (): boolean => {
    try {
      return check();
    } catch {
      return false;
    }
  };
  return () => (isFound ??= run());
}
