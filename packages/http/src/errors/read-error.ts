import { HttpError } from './http-error';

/** What a thrown value means for the client. */
export interface ErrorReading {
  readonly status: number;
  /** Only text that was meant for the client. */
  readonly detail: string | undefined;
  readonly headers: object | undefined;
  /** More members for the problem's body. */
  readonly extensions?: object;
  /** Whether it is a fault of the server's that nobody planned for, and so belongs in the log. */
  readonly isFault: boolean;
}

const FAULT: ErrorReading = { status: 500, detail: undefined, headers: undefined, isFault: true };

interface HttpErrorFields {
  status?: unknown;
  statusCode?: unknown;
  expose?: unknown;
  message?: unknown;
  headers?: unknown;
}

/** Reads anything that can be thrown. */
export function readError(error: unknown): ErrorReading {
  try {
    if (error instanceof HttpError) {
      const { status, detail, headers, extensions } = error;
      return { status, detail, headers, extensions, isFault: false };
    }
    if (typeof error !== 'object' || error === null) return FAULT;
    return isNestException(error) ? readNestException(error) : readForeignError(error);
  } catch {
    // A getter or a proxy threw.
    return FAULT;
  }
}

/**
 * http-errors marks its errors with `expose`. A `status` alone is not enough: HTTP clients put the status of another
 * server's response there, and that server's 401 must not become ours.
 */
function readForeignError({ status, statusCode, expose, message, headers }: HttpErrorFields): ErrorReading {
  const code = status ?? statusCode;
  if (typeof expose !== 'boolean' || !isErrorStatus(code)) return FAULT;
  return {
    status: code,
    detail: expose && typeof message === 'string' ? message : undefined,
    headers: typeof headers === 'object' && headers !== null ? headers : undefined,
    isFault: code >= 500,
  };
}

interface NestException {
  getStatus(): unknown;
  getResponse(): unknown;
}

function isNestException(error: Partial<NestException>): error is NestException {
  return typeof error.getStatus === 'function' && typeof error.getResponse === 'function' && 'response' in error;
}

/** NestJS's `HttpException` holds what was meant for the client: a text, or a body whose `message` may be a list. */
function readNestException(error: NestException): ErrorReading {
  const [status, response] = [error.getStatus(), error.getResponse()];
  if (!isErrorStatus(status)) return FAULT;
  const body = typeof response === 'object' && !Array.isArray(response) ? response : { message: response };
  const { message, statusCode, error: title, ...extensions } = { ...body } as Record<string, unknown>;
  const texts = [message ?? title].flat().filter((each) => typeof each === 'string');
  return { status, detail: texts.join('; ') || undefined, headers: undefined, extensions, isFault: status >= 500 };
}

/** An error from middleware follows Express's rule, where a status alone counts: Passport relies on it. */
export function fromMiddleware(error: unknown): unknown {
  try {
    const fields = error as HttpErrorFields | null;
    const code = fields?.status ?? fields?.statusCode;
    if (isErrorStatus(code) && fields?.expose === undefined && !(error instanceof HttpError)) {
      Object.defineProperty(error, 'expose', { value: false, configurable: true, writable: true });
    }
  } catch {
    // A frozen error stays a 500.
  }
  return error;
}

function isErrorStatus(code: unknown): code is number {
  return Number.isInteger(code) && (code as number) >= 400 && (code as number) <= 599;
}
