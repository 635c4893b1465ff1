import { isThenable } from '@tramline/core';
import { Reply } from '../contracts/reply';
import { ForbiddenError } from '../errors/status-errors';
import type { BoundStep } from './bound-step';
import type { Continuation, Stage, ActiveRequest } from './stage';

/** `warned` holds the app's guards whose result has been warned of, so that each is reported once. */
export function guardStage(guard: BoundStep, warned: WeakSet<object>, send: Continuation, next: Stage): Stage {
  const { label, call } = guard;
  const onVerdict: Continuation = (request, verdict) => {
    if (request.hasResponse) return;
    if (verdict === true) next(request);
    else if (verdict instanceof Reply) send(request, verdict);
    else refuse(request, guard, verdict, warned);
  };
  return (request) => {
    request.state.enterStep(label);
    const verdict = call(request, request);
    // A guard has no `next` to pass to `AsyncLocalStorage.run`, so it may have called `enterWith`.
    request.saveAsyncContext();
    if (isThenable(verdict)) request.await(verdict, onVerdict);
    else onVerdict(request, verdict);
  };
}

/**
 * Other frameworks accept any truthy value. So a truthy value other than `true` is probably a mistake, and is logged.
 */
function refuse(request: ActiveRequest, { label, source }: BoundStep, verdict: unknown, warned: WeakSet<object>): void {
  if (verdict && !warned.has(source)) {
    warned.add(source);
    const kind = typeof verdict === 'object' ? 'an object' : `a ${typeof verdict}`;
    const fix =
      typeof (verdict as { subscribe?: unknown }).subscribe === 'function'
        ? 'An Observable is not subscribed to: return firstValueFrom() of it.'
        : 'Only true passes: keep the value in ctx.locals, and return true.';
    request.log('warn', `The ${label} returned ${kind}, so the request was refused with 403. ${fix}`);
  }
  request.fail(new ForbiddenError());
}
