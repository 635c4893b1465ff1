import { isThenable } from '@tramline/core';
import { Reply } from '../contracts/reply';
import { ForbiddenError } from '../errors/status-errors';
import type { BoundStep } from './bound-step';
import type { Answer, Stage } from './chain';
import type { Exchange } from './exchange';

export function guardStage(guard: BoundStep, send: Answer, next: Stage): Stage {
  const { label, call } = guard;
  const judge: Answer = (exchange, verdict) => {
    if (exchange.isAnswered) return;
    if (verdict === true) next(exchange);
    else if (verdict instanceof Reply) send(exchange, verdict);
    else refuse(exchange, guard, verdict);
  };
  return (exchange) => {
    exchange.step = label;
    const verdict = call(exchange, exchange);
    // A guard has no `next` to run in a store, so it uses `enterWith`.
    exchange.saveAsyncContext();
    if (isThenable(verdict)) exchange.await(verdict, judge);
    else judge(exchange, verdict);
  };
}

/** Other frameworks pass any truthy value, so one that is not `true` is more often a mistake than a refusal. */
function refuse(exchange: Exchange, { label, source }: BoundStep, verdict: unknown): void {
  const { warnedGuards } = exchange.runtime;
  if (verdict && !warnedGuards.has(source)) {
    warnedGuards.add(source);
    const kind = typeof verdict === 'object' ? 'an object' : `a ${typeof verdict}`;
    const fix = 'Only true passes: keep the value in ctx.locals, and return true.';
    exchange.log('warn', `The ${label} returned ${kind}, so the request was refused with 403. ${fix}`);
  }
  exchange.fail(new ForbiddenError());
}
