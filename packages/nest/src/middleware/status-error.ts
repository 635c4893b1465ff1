import { STATUS_CODES } from 'node:http';

/** An error in the shape of the http-errors package, by which Nest and an app's filters know a client's mistake. */
export function statusError(status: number, cause: unknown, fields: object = {}): Error {
  const name = `${STATUS_CODES[status]?.replace(/\W|Error$/g, '')}Error`;
  const error =
    typeof cause === 'object' && cause ? (cause as Error) : Object.assign(new Error(String(cause)), { name });
  const { status: own } = error as { status?: unknown };
  const code = typeof own === 'number' && own >= 400 && own < 600 ? own : status;
  return Object.assign(error, { status: code, statusCode: code, expose: code < 500 }, fields);
}
