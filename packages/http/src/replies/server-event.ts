import { toJson } from '../serialize/to-json';

/** One message of an event stream. `tramline types` reads the type of its data from what `sse()` is given. */
export interface ServerEvent<Data = unknown> {
  /** A string is sent as it is, and may have several lines. Anything else is sent as JSON. */
  data?: Data;
  /** The name that the client listens for. Default: `message`. */
  event?: string | null;
  /** Another name for `event`, as in the browser's MessageEvent. */
  type?: string | null;
  /** What the client sends as `Last-Event-ID` when it reconnects. */
  id?: string | number | null;
  /** How many milliseconds the client waits before it reconnects. */
  retry?: number | null;
}

/** Writes an event in the format of `text/event-stream`. No text in it can start a field or an event of its own. */
export function formatEvent(message: ServerEvent | string): string {
  const fields: ServerEvent = typeof message === 'string' ? { data: message } : (message ?? {});
  const { data, event: name, type, id, retry, ...others } = fields;
  const event = name ?? type ?? undefined;
  const [stray] = type && type !== event ? ['type'] : Object.keys(others);
  if (stray !== undefined) throw new TypeError(`A server event has no place for "${stray}". Yield { data }.`);
  let text = '';
  if (event !== undefined) text += singleLine('event', event);
  if (id !== undefined && id !== null) text += singleLine('id', id);
  if (retry !== undefined && retry !== null) text += singleLine('retry', Math.round(retry));
  // Clients ignore an event that has no data field, so a named event always gets one.
  if (data !== undefined || event !== undefined) {
    const lines = data === undefined ? '' : typeof data === 'string' ? data : toJson(data);
    text += `data: ${lines.replace(/\r\n?|\n/g, '\ndata: ')}\n`;
  }
  if (text === '')
    throw new TypeError('sse() takes strings, and objects with data, event, id or retry. Yield { data }.');
  return `${text}\n`;
}

/** The same event with other data. One that has no data stays as it is. */
export async function mapData(message: ServerEvent | string, map: (data: unknown) => unknown): Promise<ServerEvent> {
  const fields: ServerEvent = typeof message === 'string' ? { data: message } : message;
  return fields?.data === undefined ? fields : { ...fields, data: await map(fields.data) };
}

function singleLine(field: string, value: string | number): string {
  const text = String(value);
  if (/[\r\n\0]/.test(text)) throw new TypeError(`The ${field} of a server event cannot hold a line break or NUL.`);
  return `${field}: ${text}\n`;
}
