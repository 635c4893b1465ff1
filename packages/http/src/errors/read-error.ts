import { HttpError } from './http-error';

/** What a thrown value means for the client. */
export interface ErrorReading {
  readonly status: number;
  /** Only text that was meant for the client. */
  readonly detail: string | undefined;
  readonly headers: object | undefined;
  /** Whether it is a fault of the server's that nobody planned for, and so belongs in the log. */
  readonly isFault: boolean;
}

const FAULT: ErrorReading = { status: 500, detail: undefined, headers: undefined, isFault: true };

interface HttpErrorsShape {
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
      return { status: error.status, detail: error.detail, headers: error.headers, isFault: false };
    }
    return typeof error === 'object' && error !== null ? readForeignError(error) : FAULT;
  } catch {
    // A getter or a proxy threw.
    return FAULT;
  }
}

/**
 * http-errors marks its errors with `expose`. A bare `status` is not enough: HTTP clients put the status of an
 * upstream answer there, and its 401 is not ours.
 */
function readForeignError({ status, statusCode, expose, message, headers }: HttpErrorsShape): ErrorReading {
  const code = status ?? statusCode;
  if (typeof expose !== 'boolean' || !isErrorStatus(code)) return FAULT;
  return {
    status: code,
    detail: expose && typeof message === 'string' ? message : undefined,
    headers: typeof headers === 'object' && headers !== null ? headers : undefined,
    isFault: code >= 500,
  };
}

/** An error from middleware follows Express's rule, where a status alone counts: Passport relies on it. */
export function fromMiddleware(error: unknown): unknown {
  try {
    const shape = error as HttpErrorsShape | null;
    const code = shape?.status ?? shape?.statusCode;
    if (isErrorStatus(code) && shape?.expose === undefined && !(error instanceof HttpError)) {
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
