import { isThenable } from '@tramline/core';
import { Reply } from '../contracts/reply';
import { ForbiddenError } from '../errors/status-errors';
import type { BoundStep } from './bound-step';
import type { Answer, Stage } from './chain';

export function guardStage({ label, call }: BoundStep, send: Answer, next: Stage): Stage {
  const judge: Answer = (exchange, verdict) => {
    if (exchange.isAnswered) return;
    if (verdict === true) next(exchange);
    else if (verdict instanceof Reply) send(exchange, verdict);
    else exchange.fail(new ForbiddenError());
  };
  return (exchange) => {
    exchange.step = label;
    const verdict = call(exchange, exchange);
    if (isThenable(verdict)) exchange.await(verdict, judge);
    else judge(exchange, verdict);
  };
}
