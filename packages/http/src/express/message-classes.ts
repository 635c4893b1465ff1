import { storePlainHeaders } from '../node-internals/plain-headers';
import { joinPlainHeads } from '../node-internals/plain-heads';
import { skipIdleDrain } from '../node-internals/unread-request';
import type { HostApp } from './host-app';
import { HttpRequest } from './http-request';
import { HttpResponse } from './http-response';

/** The classes of one app's requests and responses. */
export interface MessageClasses {
  readonly Request: typeof HttpRequest;
  readonly Response: typeof HttpResponse;
}

/**
 * `app` is set on the prototypes. So it costs a request nothing, and a mounted Express app can replace it with its own.
 */
export function messageClassesFor(host: HostApp, usesShortcuts: boolean): MessageClasses {
  class Request extends HttpRequest {}
  // A default constructor would gather its arguments in an array for each request.
  class Response extends HttpResponse {
    constructor(req: HttpRequest, options?: object) {
      super(req, options);
    }
  }
  Request.prototype.app = host;
  Response.prototype.app = host;
  if (usesShortcuts) {
    skipIdleDrain(Request.prototype);
    storePlainHeaders(Response.prototype);
    joinPlainHeads(Response.prototype);
  }
  return { Request, Response };
}
