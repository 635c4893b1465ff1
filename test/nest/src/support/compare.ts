import type { Type } from '@nestjs/common';
import assert from 'node:assert/strict';
import { serve, type Received, type Sent, type Setup } from './apps.js';

function comparable({ status, headers: { date, ...headers }, text }: Received) {
  return { status, headers, text };
}

/** Sends each request to an app on both adapters, and gives the statuses once all the responses have proved equal. */
export async function compare(root: Type, setup: Setup, requests: readonly (Sent | string)[]): Promise<number[]> {
  const [express, tramline] = [await serve(root, 'express', setup), await serve(root, {}, setup)];
  const differences = [];
  const statuses = [];
  try {
    for (const sent of requests) {
      const [theirs, ours] = (await Promise.all([express.send(sent), tramline.send(sent)])).map(comparable);
      statuses.push(theirs!.status);
      try {
        assert.deepEqual(ours, theirs);
      } catch (error) {
        differences.push(`${JSON.stringify(sent).slice(0, 300)}\n${(error as Error).message.slice(0, 1500)}`);
      }
    }
  } finally {
    await Promise.all([express.app.close(), tramline.app.close()]);
  }
  if (differences.length > 0)
    assert.fail(`${differences.length} responses differ.\n${differences.slice(0, 6).join('\n\n')}`);
  return statuses;
}
