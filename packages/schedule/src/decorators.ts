import { createMetadata } from '@tramline/http';

/** What `@Cron` takes. */
export interface CronOptions {
  /** An IANA name, such as `Europe/Oslo`. Default: the process's own zone. */
  timeZone?: string;
}

/** The arguments of `@Cron`, as they were written. */
export interface CronTiming {
  readonly expression: string;
  readonly options: CronOptions;
}

export const CronMarker = createMetadata<CronTiming>('Cron', { plugin: 'schedule', wrapper: Cron });
export const EveryMarker = createMetadata<number>('Every', { plugin: 'schedule', wrapper: Every });

/**
 * Runs the method at the times of a cron expression: five fields, or six with the seconds first.
 *
 * @example
 * @Cron('30 2 * * *', { timeZone: 'Europe/Oslo' })
 * sendDigest() {}
 */
export function Cron(expression: string, options: CronOptions = {}): MethodDecorator {
  return CronMarker({ expression, options });
}

/**
 * Runs the method whenever the time since 1970 is a multiple of `ms`, so that all instances of the app tick together.
 *
 * @example
 * @Every(60_000)
 * refreshRates() {}
 */
export function Every(ms: number): MethodDecorator {
  return EveryMarker(ms);
}
