import type { HttpRequest, HttpResponse } from '@tramline/http';
import type { Handler } from '../express/handler';
import { parseNestedFields } from './nested-fields';
import { readBody } from './read-body';
import { statusError } from './status-error';

export type BodyKind = 'json' | 'urlencoded' | 'text' | 'raw';

/** The options of body-parser, which `app.useBodyParser` takes. */
export interface BodyParserOptions {
  limit?: number | string;
  inflate?: boolean;
  type?: string | string[] | ((req: never) => unknown);
  verify?: (req: never, res: never, bytes: Buffer, charset: string) => unknown;
  defaultCharset?: string;
  strict?: boolean;
  reviver?: (key: string, value: never) => unknown;
  extended?: boolean;
  parameterLimit?: number;
  depth?: number;
  charsetSentinel?: boolean;
  interpretNumericEntities?: boolean;
}

/** Where a request keeps the bytes that a parser here has read, for a Tramline route's limit and `@RawBody`. */
export const BODY_BYTES = Symbol('tramline.bodyBytes');

const parsers = new WeakSet<object>();

interface Format {
  readonly type: string;
  readonly takesCharset: (charset: string) => boolean;
  /** Without it, the body is the bytes. */
  readonly parse?: (text: string, options: BodyParserOptions, charset: string) => unknown;
}

const FORMATS: Record<BodyKind, Format> = {
  json: { type: 'application/json', takesCharset: (charset) => charset.startsWith('utf-'), parse: parseJson },
  urlencoded: {
    type: 'application/x-www-form-urlencoded',
    takesCharset: (charset) => charset === 'utf-8' || charset === 'iso-8859-1',
    parse: parseForm,
  },
  text: { type: 'text/plain', takesCharset: () => true, parse: (text) => text },
  raw: { type: 'application/octet-stream', takesCharset: () => true },
};

/** Middleware with the behaviour and the errors of Express's parser of that kind. */
export function bodyParser(kind: BodyKind, options: BodyParserOptions, keepsRawBody: boolean): Handler {
  if (!Object.hasOwn(FORMATS, kind)) throw new TypeError(`A body parser is one of ${Object.keys(FORMATS).join(', ')}.`);
  const { type, takesCharset, parse } = FORMATS[kind];
  const { verify, defaultCharset = 'utf-8' } = options;
  const reading = { limit: bytesIn(options.limit ?? '100kb'), inflate: options.inflate !== false };
  const isWanted = typeTest(options.type || type);

  const accept = (req: HttpRequest, res: HttpResponse, bytes: Buffer, charset: string): Error | undefined => {
    if (keepsRawBody) (req as { rawBody?: Buffer }).rawBody = bytes;
    try {
      verify?.(req as never, res as never, bytes, charset);
    } catch (error) {
      return statusError(403, error, { body: bytes, type: 'entity.verify.failed' });
    }
    const text = parse && decode(bytes, charset);
    try {
      req.body = parse ? parse(text!, options, charset) : bytes;
    } catch (error) {
      return statusError(400, error, { body: text, type: (error as { type?: string }).type ?? 'entity.parse.failed' });
    }
    (req as { [BODY_BYTES]?: Buffer })[BODY_BYTES] = bytes;
    return undefined;
  };

  const parser: Handler = (req, res, next) => {
    if (!hasBody(req) || !req.readable || !isWanted(req)) return next();
    const charset = (parse && charsetOf(req)) || defaultCharset;
    if (!takesCharset(charset) || (charset !== 'utf-8' && !iconv().encodingExists(charset))) {
      const message = `unsupported charset "${charset.toUpperCase()}"`;
      return next(statusError(415, message, { charset, type: 'charset.unsupported' }));
    }
    readBody(req, reading, (error, bytes) => next(error ?? accept(req, res, bytes!, charset)));
  };
  parsers.add(parser);
  // Nest adds its default parser only if the app has none of that name.
  return Object.defineProperty(parser, 'name', { value: `${kind}Parser` });
}

export function isBodyParser(handler: object): boolean {
  return parsers.has(handler);
}

export function hasBody({ headers }: HttpRequest): boolean {
  return headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;
}

function typeTest(type: NonNullable<BodyParserOptions['type']>): (req: HttpRequest) => unknown {
  if (typeof type === 'function') return type as (req: HttpRequest) => unknown;
  return (req) => req.headers['content-type'] === type || req.is(type);
}

function charsetOf({ headers: { 'content-type': header } }: HttpRequest): string | undefined {
  if (!header?.includes(';')) return undefined;
  return (require('content-type') as typeof import('content-type')).parse(header).parameters['charset']?.toLowerCase();
}

function iconv(): typeof import('iconv-lite') {
  return require('iconv-lite');
}

function decode(bytes: Buffer, charset: string): string {
  if (charset !== 'utf-8') return iconv().decode(bytes, charset);
  const text = bytes.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

function bytesIn(limit: number | string): number {
  if (typeof limit === 'number' && !Number.isNaN(limit)) return limit;
  const [, amount, unit = ''] = /^\+?(\d+(?:\.\d+)?) *(?:([kmgtp])b$)?/i.exec(String(limit)) ?? [];
  if (!amount) throw new TypeError(`A body's limit is a number of bytes or a size such as '1mb', not "${limit}".`);
  return Math.floor(Number(amount) * 1024 ** (unit ? 'kmgtp'.indexOf(unit.toLowerCase()) + 1 : 0));
}

function parseJson(text: string, { strict, reviver }: BodyParserOptions): unknown {
  if (text === '') return {};
  const start = strict === false ? -1 : text.search(/[^ \t\n\r]/);
  if (start < 0 || text[start] === '{' || text[start] === '[') return JSON.parse(text, reviver as never);
  // Express refuses a lone value in the engine's own words, which it gets by parsing a masked copy.
  try {
    return JSON.parse(text.slice(0, start).padEnd(text.length, '#'));
  } catch (error) {
    const message = (error as Error).message.replace(/#+/g, ({ length }) => text.slice(start, start + length));
    throw new SyntaxError(message, { cause: error });
  }
}

function parseForm(text: string, options: BodyParserOptions, charset: string): object {
  const { extended, parameterLimit = 1000, depth = 32, charsetSentinel, interpretNumericEntities } = options;
  const count = text.split('&').length;
  if (count > parameterLimit) throw statusError(413, 'too many parameters', { type: 'parameters.too.many' });
  return parseNestedFields(text, {
    fields: count,
    depth: extended ? depth : 0,
    listLength: extended ? Math.max(100, count) : count,
    isLatin1: charset === 'iso-8859-1',
    charsetSentinel,
    interpretNumericEntities,
    onTooDeep() {
      throw statusError(400, 'The input exceeded the depth', { type: 'querystring.parse.rangeError' });
    },
  });
}
