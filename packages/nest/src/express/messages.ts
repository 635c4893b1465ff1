import type { Host, HttpRequest, HttpResponse, SendFileOptions } from '@tramline/http';
import escapeHtml from 'escape-html';
import { ServerResponse, STATUS_CODES } from 'node:http';
import { parse as parseQuery } from 'node:querystring';
import { parseNestedFields } from '../middleware/nested-fields';
import { isNest12 } from '../peers';
import { sendFile } from './send-file';
import { pathnameOf, searchOf } from './url';

type QueryParser = (text: string) => object;

/** Whether a Tramline route has the request. Express's routes have a list of handlers, and Tramline's do not. */
function isPorted({ route }: HttpRequest): boolean {
  return route !== undefined && !('stack' in route);
}

/** The function for a value of the `query parser` setting. */
export function queryParserOf(setting: unknown): QueryParser | undefined {
  if (typeof setting === 'function') return setting as QueryParser;
  if (setting === true || setting === 'simple') return parseQuery;
  if (setting === 'extended') return (text) => parseNestedFields(text, { depth: 5, listLength: 20, fields: 1000 });
  if (setting === false) return undefined;
  throw new TypeError("The query parser setting is true, false, 'simple', 'extended' or a function.");
}

/** Gives a host's requests and responses Express's behaviour, in the few places where Tramline's differs. */
export function followExpress({ request, response }: Host): void {
  const ownRequest = Object.getPrototypeOf(request) as HttpRequest;
  const ownResponse = Object.getPrototypeOf(response) as HttpResponse;

  Object.defineProperties(request, {
    path: {
      configurable: true,
      get(this: HttpRequest) {
        return pathnameOf(this.url);
      },
    },
    query: {
      configurable: true,
      get(this: HttpRequest) {
        const parser = this.app.settings['query parser fn'] as QueryParser | undefined;
        if (parser === parseQuery && isPorted(this)) return Reflect.get(ownRequest, 'query', this);
        return parser ? parser(searchOf(this.url).slice(1)) : Object.create(null);
      },
      set(this: HttpRequest, value: object) {
        if (isPorted(this)) Object.defineProperty(this, 'query', { value, writable: true, configurable: true });
      },
    },
  });

  // Tramline drops a second response. Express throws, and so the code after it does not run.
  const { setHeader } = response;
  response.setHeader = function (this: HttpResponse, name, value) {
    const mustThrow = this.headersSent && !isPorted(this.req);
    return (mustThrow ? ServerResponse.prototype.setHeader : setHeader).call(this, name, value) as HttpResponse;
  };

  response.sendFile = function (this: HttpResponse, path: string, ...rest: unknown[]): void {
    if (isPorted(this.req)) return Reflect.apply(ownResponse.sendFile, this, [path, ...rest]);
    const options = rest.find((each) => typeof each === 'object') as SendFileOptions | undefined;
    const callback = rest.find((each) => typeof each === 'function') as undefined;
    sendFile(this, path, options, callback);
  };

  if (!isNest12) {
    // The Express of Nest 11 always puts the name of a download in quotes.
    const quoted = (disposition: unknown): string =>
      String(disposition).replace(/(?<=^attachment; filename=)[^";]+/, '"$&"');
    response.attachment = function (this: HttpResponse, name) {
      ownResponse.attachment.call(this, name);
      return this.set('Content-Disposition', quoted(this.get('Content-Disposition')));
    };
    response.download = function (this: HttpResponse, ...args: unknown[]): void {
      const sendQuoted = (path: string, options: SendFileOptions, callback: never): void => {
        const headers = { ...options.headers, 'Content-Disposition': quoted(options.headers!['Content-Disposition']) };
        this.sendFile(path, { ...options, headers }, callback);
      };
      // `download` uses nothing of a response but its `sendFile`.
      Reflect.apply(ownResponse.download, { sendFile: sendQuoted }, args);
    };

    // The Express of Nest 11 has a shorter page for a browser that does not follow.
    response.redirect = function (this: HttpResponse, ...args: [string] | [number, string]): void {
      if (this.req.accepts('text', 'html') !== 'html') return Reflect.apply(ownResponse.redirect, this, args);
      const [status, url] = args.length === 2 ? args : [302, args[0]];
      const location = String(this.status(status).location(url).vary('Accept').type('html').get('Location'));
      const page = `<p>${STATUS_CODES[status]}. Redirecting to ${escapeHtml(location)}</p>`;
      this.set('Content-Length', Buffer.byteLength(page)).end(page);
    };
  }

  response.render = function (this: HttpResponse, name: string, ...rest: unknown[]): void {
    if (isPorted(this.req)) return Reflect.apply(ownResponse.render, this, [name, ...rest]);
    const { req } = this;
    const data = typeof rest[0] === 'function' ? undefined : (rest[0] as object | undefined);
    const send = (error: Error | null, html?: string): unknown => (error ? req.next!(error) : this.send(html));
    const callback = rest.find((each) => typeof each === 'function') as typeof send | undefined;
    this.app.render(name, { ...data, _locals: this.locals }, callback ?? send);
  };
}
