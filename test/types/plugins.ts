import { BootError, type AppLogger } from 'tramline';

export function logErrors(log: AppLogger, caught: unknown): void {
  log.error(caught);
  log.warn(new Error('Slow.'));
  // @ts-expect-error The fields come first.
  log.info('Paid.', { cents: 5 });
}

const error = new BootError([{ code: 'NO_KEY', where: 'mail', message: 'There is no key.', fix: 'Set one.' }]);

export const problems: readonly { position: string | undefined }[] = error.problems;
