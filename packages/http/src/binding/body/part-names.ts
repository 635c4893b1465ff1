import { isUtf8 } from 'node:buffer';

/** Browsers write a quote in a name as `%22`, and .NET writes a name that is not ASCII as a MIME encoded word. */
export function unescapeName(name: string): string {
  const base64 = /^=\?utf-8\?B\?([a-z\d+/]+=*)\?=$/i.exec(name)?.[1];
  const bytes = base64 === undefined ? undefined : Buffer.from(base64, 'base64');
  return bytes && isUtf8(bytes) ? bytes.toString() : name.replaceAll('%22', '"');
}

/** A file's name without the client's folders. */
export function withoutFolders(path: string): string {
  const name = path.split(/[/\\]/).at(-1)!;
  return name === '.' || name === '..' ? '' : name;
}
