// An app sends the same few headers on every response, and Node checks, lowers and joins them each time.
import { ServerResponse, type IncomingMessage } from 'node:http';
import { checkOnce } from './check';

/** A header that Node would accept and send as it is, with the value that it had last. */
export interface PlainHeader {
  /** The name in lower case. */
  readonly key: string;
  /** Whether Node acts on it, as it does on `Connection`. */
  readonly isSpecial: boolean;
  value: string;
  line: string;
}

/** Node keeps a response's headers under a private symbol, by their names in lower case. */
type HeaderTable = Record<string, [name: string, value: unknown]>;

type WithTable = ServerResponse & Record<symbol, HeaderTable | null>;

// Like the fields of a query, but with hidden classes of its own, to which no client can add.
const EmptyTable = function () {} as unknown as new () => HeaderTable;
EmptyTable.prototype = Object.create(null);

const NAME = /^[\w-]+$/;
const LINE = /^[\t -~]*\r\n$/;
const SPECIAL = /^(connection|content-disposition|date|expect|keep-alive|trailer|transfer-encoding)$/;
/** Names may come from clients, as in a proxy. */
const MAX_NAMES = 256;

const byName = new Map<unknown, PlainHeader>();
let TABLE: symbol;

/** Undefined for a header that must be left to Node, which may also refuse it. */
export function plainHeader(name: unknown, value: unknown): PlainHeader | undefined {
  if (typeof value !== 'string') return undefined;
  let header = byName.get(name);
  if (header?.value === value) return header;
  if (!header && (byName.size === MAX_NAMES || typeof name !== 'string' || !NAME.test(name))) return undefined;
  // Testing the whole line also makes V8 store it in one piece, which is quicker to send.
  const line = `${name as string}: ${value}\r\n`;
  if (!LINE.test(line)) return undefined;
  if (!header) {
    const key = (name as string).toLowerCase();
    byName.set(name, (header = { key, isSpecial: SPECIAL.test(key), value, line }));
  }
  header.value = value;
  header.line = line;
  return header;
}

/** Null until a header is set. */
export function headerTableOf(res: ServerResponse): HeaderTable | null {
  return (res as WithTable)[TABLE]!;
}

export const canUseHeaderTable = checkOnce(() => {
  // These imitate Node's private names, and may write a response without them.
  if ('bun' in process.versions || 'deno' in process.versions) return false;
  const sample = new ServerResponse({ method: 'GET' } as IncomingMessage);
  TABLE = Object.getOwnPropertySymbols(sample).find(({ description }) => description === 'kOutHeaders')!;
  const table = headerTableOf(sample.setHeader('A', '1'))!;
  table.b = ['B', '2'];
  return String(table.a) === 'A,1' && sample.getHeader('b') === '2';
});

/** Makes `setHeader` store a plain header directly. */
export function storePlainHeaders(prototype: ServerResponse): void {
  const { setHeader: nodes } = ServerResponse.prototype;
  // An agent that wraps Node's method must see every header.
  if (!canUseHeaderTable() || !String(nodes).includes('kOutHeaders')) return;
  const parent = Object.getPrototypeOf(prototype) as ServerResponse;
  prototype.setHeader = function (this: ServerResponse, name, value) {
    const header = !this.headersSent && ServerResponse.prototype.setHeader === nodes && plainHeader(name, value);
    if (!header) return parent.setHeader.call(this, name, value);
    const table = ((this as WithTable)[TABLE] ??= new EmptyTable());
    table[header.key] = [name, value];
    return this;
  };
}
