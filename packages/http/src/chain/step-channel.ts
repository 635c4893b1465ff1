import { isThenable } from '@tramline/core';
import { channel, tracingChannel, type TracingChannel } from 'node:diagnostics_channel';
import type { Context } from '../contracts/context';
import type { Route } from '../express/route';

type Run = () => unknown;

interface TracedEvent {
  /** That of the function or class. A method is named like `Users.list`. */
  readonly name: string;
  /** From `end` on, what it returned; from `asyncStart` on, what its promise gave. */
  result?: unknown;
  /** From `error` on, what it threw, rejected with or passed to `next`. */
  error?: unknown;
  /**
   * For a subscriber to `start` whose context is no AsyncLocalStorage that it could bind. The wrapper must call `run`
   * once, at once, and return its result.
   */
  wrap(wrapper: (run: () => unknown) => unknown): void;
}

/** The message on the tracing channel `tramline:step`. All events of one step have the same object. */
export interface StepEvent extends TracedEvent {
  readonly kind: 'middleware' | 'guard' | 'resolver' | 'interceptor' | 'handler' | 'filter' | 'finalizer';
  readonly context: Context<Route | undefined>;
  /** `context`, under the name that it has on the request's channels. */
  readonly ctx: Context<Route | undefined>;
}

/** The message on the tracing channel `tramline:call`, which follows each `Discovery.call`. */
export interface CallEvent extends TracedEvent {
  /** The `Discovery` that makes the call. It tells the apps of one process apart. */
  readonly discovery: object;
}

export const stepChannel = tracingChannel<StepEvent>('tramline:step');
const nextChannel = channel('tramline:step:next');
const callChannel = tracingChannel<CallEvent>('tramline:call');

class Trace implements TracedEvent {
  declare result?: unknown;
  declare error?: unknown;
  #run: Run;

  constructor(
    readonly name: string,
    run: Run,
  ) {
    this.#run = run;
  }

  wrap(wrapper: (run: Run) => unknown): void {
    const inner = this.#run;
    this.#run = () => wrapper(inner);
  }

  /**
   * Runs it with the events of `traceSync`, and with those of `tracePromise` if it returns a promise. Neither of those
   * will do, since it is not known beforehand which it is, and a synchronous step must stay synchronous.
   */
  runOn(channels: Pick<TracingChannel, 'start' | 'end' | 'asyncStart' | 'asyncEnd' | 'error'>): unknown {
    const fail = (error: unknown): never => {
      this.error = error;
      channels.error.publish(this);
      throw error;
    };
    const settle = (): void => {
      channels.asyncStart.publish(this);
      channels.asyncEnd.publish(this);
    };
    return channels.start.runStores(this, () => {
      try {
        const result = this.#run();
        return (this.result = isThenable(result)
          ? Promise.resolve(result)
              .then((value) => (this.result = value), fail)
              .finally(settle)
          : result);
      } catch (error) {
        return fail(error);
      } finally {
        channels.end.publish(this);
      }
    });
  }
}

function stepTrace(kind: StepEvent['kind'], name: string, ctx: Context, run: Run): StepEvent & Trace {
  // A query builder is a thenable that does its work when it is awaited, so that must happen inside the wrappers.
  const start: Run = () => {
    const result = run();
    return isThenable(result) ? Promise.resolve(result) : result;
  };
  return Object.assign(new Trace(name, start), { kind, context: ctx, ctx });
}

export function traceStep(kind: StepEvent['kind'], name: string, ctx: Context, run: Run): unknown {
  return stepTrace(kind, name, ctx, run).runOn(stepChannel);
}

/** A middleware's work ends when it calls `next`, the last of `args`, which may be long after it has returned. */
export function traceMiddleware(
  name: string,
  ctx: Context,
  args: readonly unknown[],
  run: (args: unknown[]) => unknown,
): unknown {
  const next = args.at(-1) as (signal: unknown) => unknown;
  const tracedNext = (signal?: unknown): unknown => {
    if (signal && signal !== 'route' && signal !== 'router') {
      trace.error = signal;
      stepChannel.error.publish(trace);
    }
    nextChannel.publish(trace);
    return next(signal);
  };
  const trace = stepTrace('middleware', name, ctx, () => run(args.with(-1, tracedNext)));
  return trace.runOn(stepChannel);
}

export function traceCall(name: string, discovery: object, run: () => Promise<unknown>): unknown {
  return callChannel.hasSubscribers ? Object.assign(new Trace(name, run), { discovery }).runOn(callChannel) : run();
}
