import type { HostApp } from './host-app';
import { HttpRequest } from './http-request';
import { HttpResponse } from './http-response';

/** The classes of one app's requests and responses. */
export interface MessageClasses {
  readonly Request: typeof HttpRequest;
  readonly Response: typeof HttpResponse;
}

/** `app` is on the prototypes: it costs a request nothing, and gives way to a mounted Express app's own. */
export function messageClassesFor(host: HostApp): MessageClasses {
  class Request extends HttpRequest {}
  class Response extends HttpResponse {}
  Request.prototype.app = host;
  Response.prototype.app = host;
  return { Request, Response };
}
