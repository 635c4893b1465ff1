import { callerOf, describeValue } from '@tramline/core';
import type { ActiveRequest } from '../chain/stage';
import type { Context } from '../contracts/context';
import type { ControllerEntry, RouteEntry } from '../contracts/entries';
import type { StepOptions } from '../contracts/steps';
import { stepProblems } from '../errors/problems/step-problems';
import { ServiceUnavailableError } from '../errors/status-errors';

/** Asks whether something that the app needs is there. It fails by returning `false` or by throwing. */
export type HealthCheck = (ctx: Context) => unknown;

/** What `health()` takes. */
export interface HealthOptions extends StepOptions {
  /** What `/readyz` asks, by name. In a list, each goes by its function's name. */
  checks?: Readonly<Record<string, HealthCheck>> | readonly HealthCheck[];
}

/**
 * Adds `/livez`, which is 200 while the process answers, and `/readyz`, which is 503 once the app is closing or while
 * a check fails.
 *
 * @example
 * health({ checks: { database: (ctx) => ctx.resolve(Database).ping() }, skip: [SignedIn] })
 */
export function health({ checks = {}, ...options }: HealthOptions = {}): ControllerEntry {
  const position = callerOf(health);
  const named: [string, HealthCheck][] = Array.isArray(checks)
    ? checks.map((check, index) => [check?.name || `check ${index + 1}`, check])
    : Object.entries(typeof checks === 'object' ? { ...checks } : { checks: undefined as never });
  const faults = named.filter(([, check]) => typeof check !== 'function');
  if (faults.length > 0) {
    return faults.map(([name, check]) => {
      const finding = stepProblems.BAD_OPTION(
        `The check "${name}"`,
        describeValue(check),
        'a function, as in { checks: { database: ping } }',
      );
      return { kind: 'faulty', where: 'health()', finding, position };
    });
  }

  const livez = (ctx: Context): object => {
    ctx.res.setHeader('Cache-Control', 'no-store');
    return { status: 'ok' };
  };
  const readyz = async (ctx: Context): Promise<object> => {
    const request = ctx as ActiveRequest;
    const body = livez(ctx);
    if (request.isAppClosing) throw new ServiceUnavailableError('The app is shutting down.');
    const passed = await Promise.all(named.map(([name, check]) => passes(name, check, request)));
    const failed = named.filter((_, index) => !passed[index]).map(([name]) => name);
    if (failed.length > 0) throw new ServiceUnavailableError(`Not ready: ${failed.join(', ')}.`);
    return body;
  };
  const probe = (path: string, handler: RouteEntry['handler']): RouteEntry => ({
    kind: 'route',
    method: 'GET',
    path,
    handler,
    options,
    auxiliary: true,
    position,
  });
  return [probe('/livez', livez), probe('/readyz', readyz)];
}

/** The reason for a failure goes only to the log, because health routes seldom need authentication. */
async function passes(name: string, check: HealthCheck, request: ActiveRequest): Promise<boolean> {
  try {
    return (await check(request)) !== false;
  } catch (err) {
    request.log('warn', `The health check "${name}" failed.`, { err });
    return false;
  }
}
