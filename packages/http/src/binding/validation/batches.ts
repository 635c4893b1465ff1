import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_ISSUES } from '../../errors/validation-error';
import type { Inspection, RelativeIssue } from './inspection';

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
  const run = async (): Promise<RelativeIssue[]> => {
    const issues: RelativeIssue[] = [];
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
