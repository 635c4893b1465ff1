import { STATUS_CODES } from 'node:http';
import { HttpError, view, type Context, type Reply } from 'tramline';

/** Shows errors as a page to those who ask for HTML. The API's errors, and other clients', stay problem+json. */
export function errorPage(error: unknown, { req, res, id }: Context): Reply {
  const isApi = /^\/api(\/|$)/.test(req.path);
  if (isApi || req.accepts('json', 'html') !== 'html') throw error;
  const status = res.statusCode;
  // Only an HttpError's text is written for users.
  const detail = error instanceof HttpError ? error.detail : `If you report this, quote ${id}.`;
  return view('error', { status, title: STATUS_CODES[status], detail });
}
