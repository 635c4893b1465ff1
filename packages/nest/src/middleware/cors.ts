import type { CorsOptions, CorsOptionsDelegate } from '@nestjs/common/interfaces/external/cors-options.interface';
import type { HttpRequest, HttpResponse } from '@tramline/http';
import { isRegExp } from 'node:util/types';
import { onRejection, type Handler, type Next } from '../express/handler';

type Origin = boolean | string | RegExp | readonly Origin[];
type Lookup<Given, Value> = (given: Given, callback: (error: unknown, value?: Value) => void) => unknown;

const DEFAULTS = { origin: '*', methods: 'GET,HEAD,PUT,PATCH,POST,DELETE', optionsSuccessStatus: 204 };

/** Middleware for `app.enableCors()`, with the options and headers of the cors package. */
export function cors(given: CorsOptions | CorsOptionsDelegate<HttpRequest> | undefined): Handler {
  return function corsMiddleware(req, res, next) {
    settle<HttpRequest, CorsOptions>(given as never, req, next, (chosen) => {
      const options = { ...DEFAULTS, ...chosen };
      settle<string | undefined, Origin>(options.origin as never, req.headers.origin, next, (origin) => {
        if (origin) respond(options, origin, req, res, next);
        else next();
      });
    });
  };
}

/** An option is a value, or a function that calls back with one. */
function settle<Given, Value>(
  option: Value | Lookup<Given, Value>,
  given: Given,
  fail: Next,
  use: (value: Value | undefined) => void,
): void {
  if (typeof option !== 'function') return use(option);
  let isSettled = false;
  const callback = (error: unknown, value?: Value): void => {
    if (isSettled) return;
    isSettled = true;
    if (error) fail(error);
    else use(value);
  };
  onRejection((option as Lookup<Given, Value>)(given, callback), callback);
}

function respond(options: CorsOptions, origin: Origin, req: HttpRequest, res: HttpResponse, next: Next): void {
  const set = (name: string, value: string | readonly string[] | false | undefined): void => {
    if (value && value.length > 0) res.setHeader(`Access-Control-${name}`, String(value));
  };
  const sent = req.headers.origin;
  set('Allow-Origin', typeof origin === 'string' ? origin : isAllowed(sent, origin) && sent);
  if (origin !== '*') res.vary('Origin');
  set('Allow-Credentials', options.credentials === true && 'true');
  set('Expose-Headers', options.exposedHeaders);
  if (req.method !== 'OPTIONS') return next();

  const allowedHeaders = options.allowedHeaders || (options as { headers?: string }).headers;
  if (!allowedHeaders) res.vary('Access-Control-Request-Headers');
  set('Allow-Methods', options.methods);
  set('Allow-Headers', allowedHeaders || req.headers['access-control-request-headers']);
  set('Max-Age', options.maxAge?.toString());
  if (options.preflightContinue) return next();
  res.statusCode = options.optionsSuccessStatus ?? DEFAULTS.optionsSuccessStatus;
  res.setHeader('Content-Length', '0').end();
}

function isAllowed(sent: string | undefined, origin: Origin): boolean {
  if (Array.isArray(origin)) return origin.some((each: Origin) => isAllowed(sent, each));
  if (typeof origin === 'string') return origin === sent;
  return isRegExp(origin) ? origin.test(String(sent)) : origin === true;
}
