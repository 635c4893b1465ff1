import { isThenable } from '@tramline/core';
import { RequestOverError } from '../errors/request-over-error';
import type { BoundStep } from './bound-step';
import type { Invoke, ActiveRequest } from './stage';

/** Wraps `inner` in an interceptor. `applyRules` applies the output rules to what `next()` resolves to. */
export function intercept(
  { label, call }: BoundStep,
  inner: Invoke,
  applyRules: (result: unknown, request: ActiveRequest) => unknown,
): Invoke {
  const proceed = (request: ActiveRequest): Promise<unknown> => {
    try {
      if (request.isHalted) throw new RequestOverError();
      const result = inner(request);
      if (!isThenable(result)) {
        request.state.enterStep(label);
        return Promise.resolve(applyRules(result, request));
      }
      const output = Promise.resolve(result).then((value) => {
        request.state.enterStep(label);
        return applyRules(value, request);
      });
      return watch(request, output);
    } catch (error) {
      return watch(request, Promise.reject(error));
    }
  };
  return (request) => {
    request.state.enterStep(label);
    return call(request, request, () => request.asCurrent(proceed));
  };
}

/** An interceptor may respond without waiting for `next()`. A failure that comes after that must still be logged. */
function watch(request: ActiveRequest, inner: Promise<unknown>): Promise<unknown> {
  return request.track(inner, (error) => {
    if (request.state.isDone && !request.state.hasFailed) request.fail(error);
  });
}
