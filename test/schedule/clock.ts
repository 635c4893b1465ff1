import type { AppOptions } from 'tramline';
import { schedule } from 'tramline/schedule';
import { boot } from '../support/serve';

/** Stops the clock at a time. It runs again before the test's apps are closed. */
export function setClock(time: string) {
  jest.useFakeTimers({ now: new Date(time), doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask', 'performance'] });
}

afterEach(() => jest.useRealTimers());

/** Moves the clock a minute at a time, and lets the jobs' promises settle in between. */
export async function pass(ms: number, stepMs = 60_000) {
  for (let left = ms; left > 0; left -= stepMs) {
    jest.advanceTimersByTime(Math.min(left, stepMs));
    await new Promise(setImmediate);
  }
}

export const bootJobs = (providers: AppOptions['providers'], options: AppOptions = {}) =>
  boot({ plugins: [schedule()], providers, ...options });
