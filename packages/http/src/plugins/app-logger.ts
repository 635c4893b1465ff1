import { perConsumer } from '@tramline/core';
import type { Logger } from '../contracts/logger';
import type { RequestContext } from '../dispatch/request-context';

type Line = [message: string] | [fields: object, message: string];

/**
 * Inject it to write to the app's logger. A line has the `class` that injected it and, within a request, `requestId`.
 *
 * @example
 * constructor(private readonly log: AppLogger) {}
 * charge(cents: number) {
 *   this.log.info({ cents }, 'The card was charged.');
 * }
 */
export abstract class AppLogger {
  /** Dropped if the app's logger has no such method. */
  abstract debug(...line: Line): void;
  abstract info(...line: Line): void;
  abstract warn(...line: Line): void;
  abstract error(...line: Line): void;
}

export function createAppLogger(logger: Required<Logger>, requests: RequestContext): AppLogger {
  return perConsumer<AppLogger>(
    new NamedLogger(logger, requests, undefined),
    (name) => new NamedLogger(logger, requests, name),
  );
}

class NamedLogger extends AppLogger {
  readonly debug: AppLogger['debug'];
  readonly info: AppLogger['info'];
  readonly warn: AppLogger['warn'];
  readonly error: AppLogger['error'];

  constructor(logger: Required<Logger>, requests: RequestContext, name: string | undefined) {
    super();
    const at =
      (level: keyof Logger) =>
      (...line: Line): void => {
        const [given, message] = typeof line[0] === 'string' ? [{}, line[0]] : line;
        // Spreading an error would lose its message and its stack.
        const fields = given instanceof Error ? { err: given } : given;
        const request = requests.current();
        logger[level](
          { ...(name && { class: name }), ...(request && { requestId: request.id }), ...(fields as object) },
          message ?? '',
        );
      };
    [this.debug, this.info, this.warn, this.error] = [at('debug'), at('info'), at('warn'), at('error')];
  }
}
