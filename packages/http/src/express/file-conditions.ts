// Decides which of a request's conditions and ranges apply to a file, by RFC 9110. The send library would apply all of
// them.
import type { IncomingHttpHeaders } from 'node:http';
import type { HttpResponse } from './http-response';

const CONDITIONS = ['if-match', 'if-none-match', 'if-modified-since', 'if-unmodified-since', 'if-range', 'range'];

/** The request's headers as they should be read for a file of this size. */
export function headersForFile({ req, statusCode }: HttpResponse, size: number): IncomingHttpHeaders {
  const headers = { ...req.headers };
  // With any other verb or status, the conditions are not about this file.
  if (!['GET', 'HEAD', 'QUERY'].includes(req.method) || statusCode !== 200) {
    for (const name of CONDITIONS) delete headers[name];
  } else if (size === 0 && /^bytes=\s*-0*[1-9]\d*\s*$/.test(headers.range ?? '')) {
    // This asks for the whole of an empty file, which no Content-Range can describe.
    delete headers.range;
  } else {
    // A suffix that is longer than the file stands for all of it.
    headers.range &&= headers.range.replace(/([=,]\s*)-(\d+)/g, (suffix, before: string, length: string) =>
      Number(length) > size ? `${before}0-` : suffix,
    );
  }
  return headers;
}
