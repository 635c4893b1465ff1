import type { TestContext } from 'node:test';
import { serve, type Sent, type Served } from './apps.js';

/** Serves an app until the test ends. */
export async function serveIn(t: TestContext, ...args: Parameters<typeof serve>) {
  const served: Served = await serve(...args);
  t.after(() => served.app.close());
  const statuses = async (...all: (Sent | string)[]) => {
    const found = [];
    for (const sent of all) found.push((await served.send(sent)).status);
    return found;
  };
  return { ...served, statuses };
}
