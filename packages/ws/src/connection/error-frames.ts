import {
  bindStep,
  isReply,
  nearestFilter,
  problemJson,
  readError,
  type ActiveRequest,
  type BoundFilter,
  type Runtime,
} from '@tramline/http';
import { dataJson, writeFrame, type FrameId } from '../frames';
import type { HandlerPlan } from '../plan/socket-plan';
import type { Handler, HandlerCall } from './handler-call';
import type { Upgrade } from './handler-context';

const ERROR = '"error"';

/** The frame for an error, with the body that an HTTP response would have. */
export function errorFrame(upgrade: Pick<Upgrade, 'id' | 'log'>, error: unknown, id: FrameId): string {
  return writeFrame(ERROR, problemJson(upgrade as ActiveRequest, error, readError(error)), id);
}

/** Answers the error of a message, through the filters of its class and method. */
export function answerErrors(plan: HandlerPlan, { container }: Runtime): Handler['onError'] {
  const filters = plan.filters
    .map((filter) => ({ ...filter, ...bindStep(filter, 'filter', container) }))
    // Express's error middleware writes to the response, and that has ended with the upgrade.
    .filter(({ arity }) => arity !== 4);
  return (call, error) => runFilters(call, error, call.hasTimedOut ? [] : filters);
}

/** What a filter returns is the data of the error frame. What it throws goes to the next one. */
function runFilters(call: HandlerCall, error: unknown, filters: readonly BoundFilter[]): void {
  const filter = nearestFilter(filters, error);
  if (!filter) {
    call.logIfFault(error);
    return call.finish(errorFrame(call, error, call.frameId));
  }
  const further = filters.filter((other) => other !== filter && other.depth <= filter.depth);
  call.enterStep(filter.label);
  call.startDeadline();
  new Promise((resolve) => resolve(filter.call(call.asRequest, error, call)))
    .then((result) => {
      // A page or a redirect cannot be a frame.
      if (result === undefined || result === call.res || isReply(result)) throw error;
      const frame = writeFrame(ERROR, dataJson(result), call.frameId);
      // As over HTTP, a status below 500 says that the filter has recovered.
      if (!(Object(result).status < 500)) call.logIfFault(error);
      call.finish(frame);
    })
    .catch((thrown: unknown) => {
      // A filter's own bug must not hide the error that it was given.
      if (thrown !== error && readError(thrown).isFault) call.logIfFault(error);
      runFilters(call, thrown, further);
    });
}
