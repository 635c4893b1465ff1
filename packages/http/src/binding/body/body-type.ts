import type { IncomingMessage } from 'node:http';
import type { BodyKind } from '../../contracts/app-options';
import { libraries } from '../../libraries/on-demand';

/** What a request's Content-Type says. */
export interface BodyType {
  readonly kind: BodyKind | 'other';
  /** In lower case, without parameters. Empty if there is no header. */
  readonly mediaType: string;
  readonly charset?: string;
  readonly boundary?: string;
}

const PLAIN_JSON: BodyType = { kind: 'json', mediaType: 'application/json', charset: undefined, boundary: undefined };
const UTF8_JSON: BodyType = { ...PLAIN_JSON, charset: 'utf-8' };

export function bodyTypeOf({ headers }: IncomingMessage): BodyType {
  const header = headers['content-type'];
  // Not parsing the usual headers saves a request 0.1 to 0.25 µs.
  switch (header) {
    case 'application/json':
      return PLAIN_JSON;
    case 'application/json; charset=utf-8':
    case 'application/json; charset=UTF-8':
    case 'application/json;charset=utf-8':
    case 'application/json;charset=UTF-8':
      return UTF8_JSON;
    default:
      return parseType(header ?? '');
  }
}

function parseType(header: string): BodyType {
  const { type, parameters } = libraries.contentType().parse(header);
  return {
    kind: kindOf(type),
    mediaType: type,
    charset: parameters.charset || undefined,
    boundary: parameters.boundary,
  };
}

export function isJsonType(mediaType: string): boolean {
  return kindOf(mediaType) === 'json';
}

function kindOf(mediaType: string): BodyType['kind'] {
  if (/^application\/([\w.!#$&^+-]+\+)?json$/.test(mediaType)) return 'json';
  // Of the text types, only text/plain can be sent to another site without a preflight.
  if (mediaType === 'text/json') return 'json';
  if (mediaType === 'application/x-www-form-urlencoded') return 'form';
  if (mediaType === 'multipart/form-data') return 'multipart';
  return mediaType.startsWith('text/') ? 'text' : 'other';
}
