import { BootError } from './boot-error';
import { describeValue } from './describe-value';
import { injectionProblems } from './injection-problems';
import { locate, type Place } from './problem-report';

/** What the boot rejects with when something fails to start. One that throws a `BootError` has worded its own problems. */
export function startFailure(name: string, place: Place, cause: unknown, fix: string): BootError {
  if (cause instanceof BootError) return cause;
  const reason = cause instanceof Error ? cause.message : describeValue(cause);
  return new BootError([locate(injectionProblems.PROVIDER_FAILED(name, reason, fix), place)], { cause });
}
