import { executionAsyncResource } from 'node:async_hooks';

/** The tick is never used. It only has to stay alive. */
const kept: { tick?: object } = {};

/**
 * `process.nextTick` makes an object for each call, several times in each request. If none is alive during a few full
 * collections, as in a long boot, Node 20's V8 forgets their hidden class, and takes a slow path from then on: about
 * 450 ns a call instead of 95. Holding one of them prevents that.
 */
export function keepTicksFast(): void {
  if (!kept.tick) process.nextTick(() => (kept.tick = executionAsyncResource()));
}
