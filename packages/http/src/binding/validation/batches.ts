import { Pending } from '@tramline/core';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_ISSUES } from '../../errors/validation-error';
import type { Convert } from './convert-value';
import type { Inspection, Remark, Subject } from './inspection';

/**
 * Visits the rest of a long list later, one batch at a time. So a list starts a limited number of async checks at once,
 * stops when there are enough issues, and lets other requests run in between. The promise never rejects.
 */
export function continueInBatches(
  from: number,
  length: number,
  inspection: Inspection,
  visit: (index: number, batch: Inspection) => void,
): Promise<unknown> {
  const started = Promise.all(inspection.waiting ?? []);
  // The fork is made now, because the inspection will have moved on to other parameters when the batches run.
  const model = inspection.fork();
  const run = async (): Promise<Remark[]> => {
    const issues: Remark[] = [];
    await started;
    for (let index = from; index < length && issues.length < MAX_ISSUES && !inspection.isFull;) {
      await nextTurn();
      const batch = model.fork();
      do visit(index++, batch);
      while (index < length && !batch.isFull && !batch.shouldPause());
      issues.push(...(await inspection.join(batch)));
    }
    return issues;
  };
  return inspection.defer(run()).ready;
}

/** Reads a parameter in the next turn of the event loop. Its issues keep their place among the others. */
export function readNextTurn(read: Convert, sent: unknown, subject: Subject, inspection: Inspection): Pending {
  inspection.subject = subject;
  const fork = inspection.fork();
  let value: unknown;
  const { ready } = inspection.defer(
    nextTurn().then(() => {
      try {
        value = read(sent, fork);
      } catch (error) {
        fork.fault(error);
      }
      return inspection.join(fork);
    }),
  );
  return new Pending(ready.then(() => Pending.boxed(value)));
}
