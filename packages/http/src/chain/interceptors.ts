import { isThenable } from '@tramline/core';
import { RequestOverError } from '../errors/request-over-error';
import type { BoundStep } from './bound-step';
import type { Invoke } from './chain';
import type { Exchange } from './exchange';

/** Wraps `inner` in an interceptor. `present` applies the output rules to what `next()` resolves to. */
export function intercept(
  { label, call }: BoundStep,
  inner: Invoke,
  present: (result: unknown, exchange: Exchange) => unknown,
): Invoke {
  const proceed = (exchange: Exchange): Promise<unknown> => {
    try {
      if (exchange.isHalted) throw new RequestOverError();
      const result = inner(exchange);
      if (!isThenable(result)) {
        exchange.step = label;
        return Promise.resolve(present(result, exchange));
      }
      const presented = Promise.resolve(result).then((value) => {
        exchange.step = label;
        return present(value, exchange);
      });
      return watch(exchange, presented);
    } catch (error) {
      return watch(exchange, Promise.reject(error));
    }
  };
  return (exchange) => {
    exchange.step = label;
    return call(exchange, exchange, () => exchange.runtime.contexts.run(exchange, proceed));
  };
}

/** An interceptor may answer without waiting for `next()`. A failure that comes after that still belongs in the log. */
function watch(exchange: Exchange, inner: Promise<unknown>): Promise<unknown> {
  exchange.busy++;
  inner.then(
    () => exchange.settled(),
    (error: unknown) => {
      if (exchange.answeredInFull && !exchange.failed) exchange.fail(error);
      exchange.settled();
    },
  );
  return inner;
}
