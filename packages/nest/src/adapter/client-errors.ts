import { HttpError } from '@tramline/http';
import { STATUS_CODES } from 'node:http';
import { common } from '../peers';

/** Nest 12 has its adapter turn the errors of a client's making into exceptions, for the filters. */
export function mapClientError(error: unknown): unknown {
  const { name, message, status, statusCode, expose } = Object(error) as Record<string, unknown>;
  if (typeof message !== 'string' || typeof status !== 'number' || status >= 500) return error;
  if (status === 400 && (name === 'SyntaxError' || name === 'URIError')) {
    return new common.BadRequestException(message, { cause: error });
  }
  if (typeof expose !== 'boolean' || statusCode !== status) return error;
  return new common.HttpException(expose ? message : (STATUS_CODES[status] ?? 'Error'), status, { cause: error });
}

/** Methods such as `res.format` fail with Tramline's errors, whose status Nest would not see. */
export function withExpressShape(error: unknown): unknown {
  if (!(error instanceof HttpError)) return error;
  return Object.assign(error, { message: STATUS_CODES[error.status], statusCode: error.status, expose: true });
}
