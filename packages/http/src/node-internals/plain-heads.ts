import { ServerResponse, type IncomingMessage } from 'node:http';
import { checkOnce } from './check';
import { canUseHeaderTable, headerTableOf, plainHeader } from './plain-headers';

/** What Node's `_storeHeader` reads and writes. test/app/plain-heads.test.ts compares its results with ours. */
interface Response extends ServerResponse {
  _storeHeader(firstLine: string, headers: unknown): void;
  _header: string | null;
  _headerSent: boolean;
  _contentLength: number | null;
  _removedContLen: boolean;
  readonly _removedConnection: boolean;
  readonly _defaultKeepAlive: boolean;
  readonly _keepAliveTimeout: number;
  readonly _maxRequestsPerSocket: number | null | undefined;
}

/** The lines that Node adds to a head: Date, Connection and Keep-Alive. They hold for one second. */
interface Ending {
  readonly text: string;
  readonly keepAliveMs: number;
  readonly date: number;
}

const nodes = ServerResponse.prototype as Response;

const canJoinHeads = checkOnce(() => {
  const sample = new ServerResponse({ method: 'GET' } as IncomingMessage) as Response;
  sample._storeHeader('first\r\n', ['content-length', '1']);
  const isOrdinary = sample._removedConnection === false && sample._defaultKeepAlive === true;
  const isStored = sample._header!.startsWith('first\r\ncontent-length: 1\r\n') && sample._headerSent === false;
  return canUseHeaderTable() && isOrdinary && isStored && sample._contentLength === 1;
});

/**
 * Joins a head from ready lines, if it has a length, only plain headers, and a connection that stays open. Once a
 * second Node writes such a head itself, and the others get its ending.
 */
export function joinPlainHeads(prototype: ServerResponse): void {
  if (!canJoinHeads()) return;
  let ending: Ending | undefined;
  (prototype as Response)._storeHeader = function (this: Response, firstLine, headers) {
    const lines = staysOpen(this) ? linesOf(this, headers) : undefined;
    if (lines !== undefined && ending?.keepAliveMs === this._keepAliveTimeout && isThisSecond(ending.date)) {
      this._header = firstLine + lines + ending.text;
      this._headerSent = this._removedContLen = false;
      return;
    }
    nodes._storeHeader.call(this, firstLine, headers);
    if (lines !== undefined) ending = endingOf(this, firstLine + lines);
  };
}

function staysOpen(res: Response): boolean {
  const isUnchanged = res.sendDate && res._defaultKeepAlive && !res._removedConnection && !res.chunkedEncoding;
  return isUnchanged && res.shouldKeepAlive && !res._maxRequestsPerSocket;
}

function isThisSecond(date: number): boolean {
  const age = Date.now() - date;
  return age >= 0 && age < 1000;
}

/** Undefined unless all are plain and one gives the length, which it notes on the response as Node would. */
function linesOf(res: Response, headers: unknown): string | undefined {
  let lines = '';
  let length: string | undefined;
  const add = (name: unknown, value: unknown): boolean => {
    const header = plainHeader(name, value);
    if (!header || header.isSpecial) return false;
    if (header.key === 'content-length') length = header.value;
    lines += header.line;
    return true;
  };
  const table = headerTableOf(res);
  if (table && headers === table) {
    for (const key in table) if (!add(table[key]![0], table[key]![1])) return undefined;
  } else if (Array.isArray(headers)) {
    for (let at = 0; at < headers.length; at += 2) if (!add(headers[at], headers[at + 1])) return undefined;
  }
  if (length === undefined) return undefined;
  res._contentLength = Number(length);
  return lines;
}

function endingOf({ _header: head, _keepAliveTimeout: keepAliveMs }: Response, start: string): Ending | undefined {
  const text = head!.startsWith(start) ? head!.slice(start.length) : '';
  const date = Date.parse(/^Date: (.*)/.exec(text)?.[1] ?? '');
  return Number.isNaN(date) ? undefined : { text, keepAliveMs, date };
}
