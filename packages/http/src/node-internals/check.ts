/** Checks, once and on first use, that Node has what a shortcut relies on. A check that throws counts as failed. */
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
