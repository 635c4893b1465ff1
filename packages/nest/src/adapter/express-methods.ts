import type { HttpRequest, HttpResponse } from '@tramline/http';
import type { Server } from 'node:http';
import type { Application } from '../express/application';
import type { ViewEngine } from '../express/views';
import { bodyParser, type BodyKind, type BodyParserOptions } from '../middleware/body-parsers';
import { cors } from '../middleware/cors';
import { staticFiles, type StaticAssetsOptions } from '../middleware/static-files';
import { core } from '../peers';
import { reply } from './reply';

/** The methods of the adapter that only pass a call on to the app, to `req` or to `res`. */
export abstract class ExpressMethods extends core.AbstractHttpAdapter<Server, HttpRequest, HttpResponse> {
  constructor(protected readonly application: Application) {
    super(application);
  }

  // The methods of NestExpressApplication

  useBodyParser(kind: BodyKind, rawBody: boolean, options: BodyParserOptions = {}): this {
    this.application.use(bodyParser(kind, options, rawBody));
    return this;
  }

  enableCors(options?: unknown): void {
    this.application.use(cors(options as never));
  }

  useStaticAssets(root: string, options: StaticAssetsOptions = {}): void {
    this.application.use(options.prefix || '/', staticFiles(root, options));
  }

  set(...args: [setting: string, value: unknown]): unknown {
    return this.application.set(...args);
  }

  enable(setting: string): unknown {
    return this.application.enable(setting);
  }

  disable(setting: string): unknown {
    return this.application.disable(setting);
  }

  engine(extension: string, engine: ViewEngine): unknown {
    return this.application.engine(extension, engine);
  }

  setBaseViewsDir(folders: string | string[]): unknown {
    return this.application.set('views', folders);
  }

  setViewEngine(engine: string): unknown {
    return this.application.set('view engine', engine);
  }

  setLocal(name: string, value: unknown): this {
    Object.assign(this.application.locals, { [name]: value });
    return this;
  }

  // Requests and responses

  getRequestHostname(req: HttpRequest): string | undefined {
    return req.hostname;
  }

  getRequestMethod(req: HttpRequest): string {
    return req.method;
  }

  getRequestUrl(req: HttpRequest): string {
    return req.originalUrl;
  }

  reply(res: HttpResponse, body: unknown, status?: number): unknown {
    return reply(res, body, status);
  }

  status(res: HttpResponse, status: number): HttpResponse {
    return res.status(status);
  }

  end(res: HttpResponse, message?: string): HttpResponse {
    return res.end(message);
  }

  render(res: HttpResponse, view: string, data: object | undefined): void {
    res.render(view, data);
  }

  redirect(res: HttpResponse, status: number, url: string): void {
    res.redirect(status, url);
  }

  isHeadersSent(res: HttpResponse): boolean {
    return res.headersSent;
  }

  getHeader(res: HttpResponse, name: string): unknown {
    return res.get(name);
  }

  setHeader(res: HttpResponse, name: string, value: string): HttpResponse {
    return res.set(name, value);
  }

  appendHeader(res: HttpResponse, name: string, value: string): HttpResponse {
    return res.append(name, value);
  }
}
