import { basename } from 'node:path';
import { BYTES_TYPE } from '../formats/media-types';
import { libraries } from '../libraries/on-demand';
import type { HttpResponse } from './http-response';

/** The value of a header. A list makes a line for each item. */
export type HeaderValue = string | number | readonly (string | number)[];

export function setHeader(res: HttpResponse, name: string, value: HeaderValue | undefined): void {
  if (name.toLowerCase() !== 'content-type') {
    res.setHeader(name, Array.isArray(value) ? value.map(String) : String(value));
  } else if (Array.isArray(value)) {
    throw new TypeError('A response has one Content-Type, so it cannot be a list.');
  } else {
    res.setHeader(name, libraries.mimeTypes().contentType(String(value)) || String(value));
  }
}

/** The media type of an extension or a file's name. A media type stays as it is. */
export function mediaTypeOf(name: string): string {
  return name.includes('/') ? name : libraries.mimeTypes().lookup(name) || BYTES_TYPE;
}

export function formatLinks(links: Readonly<Record<string, string | readonly string[]>>): string[] {
  return Object.entries(links).flatMap(([rel, urls]) => [urls].flat().map((url) => `<${url}>; rel="${rel}"`));
}

/** The Content-Disposition of a download. The client never sees the folders of `path`. */
export function attachmentOf(path: string | undefined): string {
  return libraries.contentDisposition().create(path === undefined ? undefined : basename(path));
}
