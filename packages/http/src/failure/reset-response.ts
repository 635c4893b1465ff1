import type { ActiveRequest } from '../chain/stage';
import type { ErrorReading } from '../errors/read-error';
import { dropRouteDefaults } from '../response/route-defaults';

/** Headers that describe the body that was going to be sent, and would be wrong on an error's. */
const BODY_HEADERS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-language',
  'content-range',
  'content-disposition',
  'transfer-encoding',
  'trailer',
  'etag',
  'last-modified',
];

/** Takes the headers of the success off the response, and gives it the status and headers of the error. */
export function resetResponse(request: ActiveRequest, { status, headers }: ErrorReading): void {
  const { res } = request;
  dropRouteDefaults(request);
  res.statusCode = status;
  res.statusMessage = '';
  if (res.getHeaderNames().length > 0) {
    // Removing a header that is not set would still stop Node from adding its own.
    for (const name of BODY_HEADERS) if (res.hasHeader(name)) res.removeHeader(name);
  }
  for (const [name, value] of Object.entries(headers ?? {})) {
    try {
      res.setHeader(name, value);
    } catch (err) {
      request.log('error', "An error's header is not valid, and was left out.", { err });
    }
  }
}
