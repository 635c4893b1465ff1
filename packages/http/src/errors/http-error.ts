import { STATUS_CODES } from 'node:http';

/** What an `HttpError` may carry besides its detail. */
export interface HttpErrorOptions extends ErrorOptions {
  /** Sent with the response, such as `WWW-Authenticate` or `Retry-After`. */
  headers?: Readonly<Record<string, string | readonly string[]>>;
  /** More members for the problem's body, such as `code`. They may also give it a `type`, a `title` or an `instance`. */
  extensions?: Readonly<Record<string, unknown>>;
}

/**
 * An error that is meant for the client: it is sent as `application/problem+json` with this status and detail.
 *
 * @example
 * throw new HttpError(402, 'The trial has ended.');
 */
export class HttpError extends Error {
  /** From 400 to 599. */
  readonly status: number;
  /** The explanation that the client sees. */
  readonly detail: string | undefined;
  /** Headers that go with the response. */
  readonly headers: HttpErrorOptions['headers'];
  /** More members for the problem's body. */
  declare readonly extensions?: HttpErrorOptions['extensions'];

  constructor(status: number, detail?: string, options?: HttpErrorOptions) {
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`An HttpError needs a status from 400 to 599, not ${status}.`);
    }
    // A 4xx is an expected response, so it gets no stack trace. Making one would cost more than the rest of the
    // request.
    const limit = Error.stackTraceLimit;
    if (status < 500) Error.stackTraceLimit = 0;
    try {
      super(detail ?? STATUS_CODES[status], options);
    } finally {
      Error.stackTraceLimit = limit;
    }
    this.name = new.target.name;
    this.status = status;
    this.detail = detail;
    this.headers = options?.headers;
    if (options?.extensions) this.extensions = options.extensions;
  }
}
