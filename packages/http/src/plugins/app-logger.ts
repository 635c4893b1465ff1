import { format } from 'node:util';
import { perConsumer } from '@tramline/core';
import type { Logger } from '../contracts/logger';
import type { RequestContext } from '../dispatch/request-context';
import { isError } from '../errors/is-error';

type Line = [message: string] | [error: Error] | [fields: object, message: string];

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
  /** It also takes what a `catch` gives, whose type is `unknown`. */
  abstract error(...line: Line | [error: unknown]): void;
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
      (...line: unknown[]): void => {
        const [fields, message] = readLine(line);
        const request = requests.current();
        logger[level]({ ...(name && { class: name }), ...(request && { requestId: request.id }), ...fields }, message);
      };
    [this.debug, this.info, this.warn, this.error] = [at('debug'), at('info'), at('warn'), at('error')];
  }
}

/** JavaScript callers also write as they would to the console or to pino, so no argument is dropped. */
function readLine(line: readonly unknown[]): [fields: object, message: string] {
  const [first, ...rest] = line;
  // Spreading an error would lose its message and its stack.
  if (isError(first)) return [{ err: first }, format(...(rest.length > 0 ? rest : [first.message]))];
  const hasFields = isRecord(first) || (first == null && rest.length > 0);
  const fields: { err?: unknown } = (hasFields && first) || {};
  const parts = hasFields ? rest : line;
  const last = parts.at(-1);
  if (!isError(last) || fields.err !== undefined) return [fields, format(...parts)];
  const placeholders = typeof parts[0] === 'string' ? (parts[0].match(/%[sdifjoO]/g)?.length ?? 0) : 0;
  const isInMessage = placeholders >= parts.length - 1;
  return [{ ...fields, err: last }, format(...parts.slice(0, -1), ...(isInMessage ? [last.message] : []))];
}

/** False for a list, a Map or a Date, whose contents are not named fields. */
function isRecord(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}
