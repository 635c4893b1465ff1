import { isThenable } from '@tramline/core';
import { tracingChannel } from 'node:diagnostics_channel';
import type { Context } from '../contracts/context';
import type { Route } from '../express/route';

/** The message on the tracing channel `tramline:step`. All events of one step have the same object. */
export interface StepEvent {
  readonly kind: 'middleware' | 'guard' | 'resolver' | 'interceptor' | 'handler' | 'filter' | 'finalizer';
  /** That of the function or class. A controller's method is named like `Users.list`. */
  readonly name: string;
  readonly context: Context<Route | undefined>;
  /** `context`, under the name that it has on the request's channels. */
  readonly ctx: Context<Route | undefined>;
  /** From `end` on, what the step returned; from `asyncStart` on, what its promise gave. */
  result?: unknown;
  /** From `error` on, what it threw or rejected with. */
  error?: unknown;
}

export const stepChannel = tracingChannel<StepEvent>('tramline:step');

/**
 * Runs a step with the events of `traceSync`, and with those of `tracePromise` if it returns a promise. Neither of
 * those will do, since it is not known beforehand which it is, and a synchronous step must stay synchronous.
 */
export function traceStep(kind: StepEvent['kind'], name: string, ctx: Context, run: () => unknown): unknown {
  const event: StepEvent = { kind, name, context: ctx, ctx };
  const fail = (error: unknown): never => {
    event.error = error;
    stepChannel.error.publish(event);
    throw error;
  };
  const settle = (): void => {
    stepChannel.asyncStart.publish(event);
    stepChannel.asyncEnd.publish(event);
  };
  const traced = (): unknown => {
    try {
      const result = run();
      // The caller gets this promise, because some thenables, such as query builders, run each time that they are awaited.
      return (event.result = isThenable(result)
        ? Promise.resolve(result)
            .then((value) => (event.result = value), fail)
            .finally(settle)
        : result);
    } catch (error) {
      return fail(error);
    } finally {
      stepChannel.end.publish(event);
    }
  };
  return stepChannel.start.runStores(event, traced);
}
