import { isThenable } from '@tramline/core';
import type { Context } from '../contracts/context';
import type { Continuation, Stage } from './stage';

/** A `@When`: the request goes on, or moves to the next route that matches it. */
export function conditionStage(condition: (ctx: Context) => unknown, next: Stage): Stage {
  const decide: Continuation = (request, holds) => (holds ? next(request) : request.routing.nextRoute());
  return (request) => {
    request.state.enterStep('a @When condition');
    const holds = condition(request);
    if (isThenable(holds)) request.await(holds, decide);
    else decide(request, holds);
  };
}
