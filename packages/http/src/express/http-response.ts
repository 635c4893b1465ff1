import { STATUS_CODES } from 'node:http';
import { extname } from 'node:path';
import { libraries } from '../libraries/on-demand';
import { unsetDefaultStatus } from '../protocol/default-status';
import { SingleResponse } from '../protocol/single-response';
import type { RenderCallback } from '../views/views';
import type { Locals, ResponseAdditions } from './express-globals';
import type { SendFileOptions } from './file-transfer';
import type { HostApp } from './host-app';
import type { HttpRequest } from './http-request';
import { sendBody, sendJson, sendJsonp } from './response-body';
import { formatCookie, type CookieOptions } from './response-cookies';
import { sendDownload, sendFile, type FileArgument, type SendFileCallback } from './response-files';
import { sendFormat, sendRedirect, type Formats } from './response-format';
import { attachmentOf, formatLinks, mediaTypeOf, setHeader, type HeaderValue } from './response-headers';
import { sendView } from './response-views';

type HeaderMap = Readonly<Record<string, HeaderValue>>;

// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
export interface HttpResponse extends ResponseAdditions {}

/** node:http's response, with the API of Express 5's `res`. */
// `app.handler` gives this prototype to responses that other servers made, so no method may need the constructor.
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class HttpResponse extends SingleResponse<HttpRequest> {
  /** The app's settings and locals, as middleware expects to find them. */
  declare app: HostApp;

  constructor(req: HttpRequest, options?: object) {
    // @ts-expect-error Node passes the server's highWaterMark here, although its types do not say so.
    super(req, options);
    req.res = this;
    unsetDefaultStatus(this);
  }

  /** State that lasts for this request, and that views see. */
  get locals(): Locals {
    return (this.locals = Object.create(null));
  }

  set locals(value: Locals) {
    // An own property, so that it is still there when an Express app swaps the prototype.
    Object.defineProperty(this, 'locals', { value, writable: true, enumerable: true, configurable: true });
  }

  /** Sets the status, a whole number from 100 to 999. */
  status(code: number): this {
    if (!Number.isInteger(code)) throw new TypeError(`A status is a whole number, not ${JSON.stringify(code)}.`);
    if (code < 100 || code > 999) throw new RangeError(`A status is from 100 to 999, not ${code}.`);
    // Logs and finalizers read it later, and want the status that was sent.
    if (!this.headersSent) this.statusCode = code;
    return this;
  }

  /** A header that has been set, named in any case. */
  get(name: string): string | string[] | number | undefined {
    return this.getHeader(name);
  }

  /** Sets one header or several. A Content-Type of text gets a charset. */
  set(name: string, value: HeaderValue): this;
  set(headers: HeaderMap): this;
  set(name: string | HeaderMap, value?: HeaderValue): this {
    if (typeof name === 'string') setHeader(this, name, value);
    else for (const key in name) this.set(key, name[key]!);
    return this;
  }

  /** The same as `set`. */
  header(name: string, value: HeaderValue): this;
  header(headers: HeaderMap): this;
  header(name: string | HeaderMap, value?: HeaderValue): this {
    return typeof name === 'string' ? this.set(name, value!) : this.set(name);
  }

  /** Adds to a header, keeping the values that it has. */
  append(name: string, value: HeaderValue): this {
    const earlier = this.get(name);
    return this.set(name, earlier ? [earlier, value].flat() : value);
  }

  /** Sets Content-Type from a media type, an extension or a file's name. */
  type(type: string): this {
    return this.set('Content-Type', mediaTypeOf(type));
  }

  /** The same as `type`. */
  contentType(type: string): this {
    return this.type(type);
  }

  /** Adds to Vary, unless the name is there. */
  vary(name: string | readonly string[]): this {
    libraries.vary()(this, name as string | string[]);
    return this;
  }

  /** Adds to Link. The keys are relations, such as `next`. */
  links(links: Readonly<Record<string, string | readonly string[]>>): this {
    const earlier = this.get('Link');
    return this.set('Link', [...(earlier ? [earlier] : []), ...formatLinks(links)].join(', '));
  }

  /** Sets Location, escaping what is not escaped yet. */
  location(url: string): this {
    return this.set('Location', libraries.encodeUrl()(url));
  }

  /** Marks the response as a download. A name also sets Content-Type. */
  attachment(name?: string): this {
    if (name) this.type(extname(name));
    return this.set('Content-Disposition', attachmentOf(name));
  }

  /** Sets a cookie. An object is written as JSON, which cookie-parser reads back. */
  cookie(name: string, value: unknown, options?: CookieOptions): this {
    return this.append('Set-Cookie', formatCookie(name, value, options ?? {}, this.req.secret));
  }

  /** Expires a cookie. Browsers need the `path` and `domain` that it was set with. */
  clearCookie(name: string, options?: CookieOptions): this {
    return this.cookie(name, '', { ...options, expires: new Date(1), maxAge: undefined });
  }

  /** Responds with a string as HTML, with bytes, or with anything else as JSON. */
  send(body?: unknown): this {
    sendBody(this, body);
    return this;
  }

  /** Responds with `JSON.stringify(value)`. Unlike a handler's result, it takes no notice of `@Exclude`. */
  json(value?: unknown): this {
    sendJson(this, value);
    return this;
  }

  /** Like `json`, but as a call of the function that `?callback=` names. */
  jsonp(value?: unknown): this {
    sendJsonp(this, value);
    return this;
  }

  /** Responds with a status, and its name as the body. */
  sendStatus(code: number): this {
    this.status(code).setHeader('Content-Type', 'text/plain; charset=utf-8');
    return this.send(STATUS_CODES[code] ?? String(code));
  }

  /** Runs the function for the type that the client likes best, else `default`. With neither, the response is 406. */
  format(formats: Formats): this {
    sendFormat(this, formats);
    return this;
  }

  /** Redirects, with 302 unless a status comes first. */
  redirect(url: string): void;
  redirect(status: number, url: string): void;
  redirect(...args: [string] | [number, string]): void {
    if (args.length === 2) sendRedirect(this, ...args);
    else sendRedirect(this, 302, args[0]);
  }

  /** Responds with a file. The path is absolute, or relative to `root`. */
  sendFile(path: string, callback?: SendFileCallback): void;
  sendFile(path: string, options: SendFileOptions | undefined, callback?: SendFileCallback): void;
  sendFile(path: string, ...rest: FileArgument[]): void {
    sendFile(this, path, rest);
  }

  /** Like `sendFile`, for the browser to save. Without `root`, a path is relative to the working directory. */
  download(path: string, callback?: SendFileCallback): void;
  download(path: string, nameOrOptions: string | SendFileOptions, callback?: SendFileCallback): void;
  download(path: string, name: string | undefined, options: SendFileOptions, callback?: SendFileCallback): void;
  download(path: string, ...rest: FileArgument[]): void {
    sendDownload(this, path, rest);
  }

  /** Responds with a view. With a callback, it hands the page to that instead. */
  render(name: string, callback?: RenderCallback): void;
  render(name: string, data: object | undefined, callback?: RenderCallback): void;
  render(name: string, data?: object | RenderCallback, callback?: RenderCallback): void {
    if (typeof data === 'function') sendView(this, name, undefined, data as RenderCallback);
    else sendView(this, name, data, callback);
  }
}
