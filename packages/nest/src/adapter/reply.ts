import type { HttpResponse } from '@tramline/http';
import { STATUS_CODES } from 'node:http';
import { common, isNest12, logger } from '../peers';
import { sendPlainJson, takesPlainJson } from './plain-json';
import { sendStreamableFile } from './streamable-file';

const JSON_TYPE = isNest12 ? /^\s*(application\/json|[^;]*\+json\s*(;|$))/i : /^application\/json/;

/** Sends what a handler has returned, or the body of an exception, which comes with its status. */
export function reply(res: HttpResponse, body: unknown, status: number | undefined): unknown {
  if (status) res.status(status);
  if (body === undefined || body === null) return res.send();
  if (typeof body !== 'object') return res.send(String(body));
  if (body instanceof common.StreamableFile) return sendStreamableFile(res, body);
  if (!status && takesPlainJson(res)) return sendPlainJson(res, body);

  // An error's own properties may hold secrets, such as the request of an HTTP client.
  const { statusCode } = res;
  const data =
    statusCode >= 400 && body instanceof Error ? { statusCode, message: STATUS_CODES[statusCode] ?? 'Error' } : body;
  const type = res.getHeader('content-type');
  if (typeof type === 'string' && !JSON_TYPE.test(type) && describesError(data, status)) {
    logger.warn(`An error is sent as JSON in place of ${type}. To send another type, add an exception filter.`);
    res.setHeader('Content-Type', 'application/json');
  }
  return res.json(data);
}

function describesError({ statusCode = 0 }: { statusCode?: number }, status = 0): boolean {
  return statusCode >= 400 || status >= 400;
}
