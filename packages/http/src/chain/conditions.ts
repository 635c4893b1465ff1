import { isThenable } from '@tramline/core';
import type { Context } from '../contracts/context';
import type { Answer, Stage } from './chain';

/** A `@When`: the request goes on, or moves to the next route that matches it. */
export function conditionStage(condition: (ctx: Context) => unknown, next: Stage): Stage {
  const decide: Answer = (exchange, holds) => (holds ? next(exchange) : exchange.dispatcher.nextRoute(exchange));
  return (exchange) => {
    exchange.step = 'a @When condition';
    const holds = condition(exchange);
    if (isThenable(holds)) exchange.await(holds, decide);
    else decide(exchange, holds);
  };
}
