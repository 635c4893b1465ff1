import { BadRequestError, describeValue, isReply, parseJson, toJson } from '@tramline/http';

/** What a client gives a message, to know its reply by. */
export type FrameId = string | number | undefined;

export interface Frame {
  readonly event: string;
  readonly data: unknown;
  readonly id: FrameId;
}

const WORDING = { subject: 'The message', end: 'the end of the message' };

/** Reads a client's message, or throws a 400. `undefined` stands for a binary one. `maxDepth` is that of its data. */
export function readFrame(text: string | undefined, maxDepth: number): Frame {
  if (text === undefined) throw new BadRequestError('The message is binary. Send JSON as text.');
  const { event, data, id } = (parseJson(text, maxDepth + 1, WORDING) ?? {}) as Record<string, unknown>;
  if (typeof event !== 'string')
    throw new BadRequestError('The message names no event. Send an object such as {"event":"name","data":{}}.');
  if (id != null && !isId(id)) throw new BadRequestError('The id of a message must be a string or a number.');
  return { event, data, id: id ?? undefined };
}

/** The id of a message that `readFrame` has refused, so that the client can tell which one it was. */
export function idOfRefused(text: string | undefined): FrameId {
  try {
    const { id } = JSON.parse(text!) as { id?: unknown };
    return isId(id) ? id : undefined;
  } catch {
    return undefined;
  }
}

function isId(value: unknown): value is string | number {
  return typeof value === 'string' || Number.isFinite(value);
}

/** A frame whose event and data are JSON already. */
export function writeFrame(event: string, data: string | undefined, id?: FrameId): string {
  const withData = data === undefined ? `{"event":${event}` : `{"event":${event},"data":${data}`;
  return id === undefined ? `${withData}}` : `${withData},"id":${typeof id === 'number' ? id : JSON.stringify(id)}}`;
}

/** The frame of `send` and `publish`. */
export function eventFrame(event: string, data: unknown): string {
  // An event stream could not carry a name with a line break.
  if (typeof event !== 'string' || !/^[^\r\n\0]+$/.test(event))
    throw new TypeError(`An event's name must be a text of one line, not ${describeValue(event)}.`);
  return writeFrame(JSON.stringify(event), dataJson(data));
}

/** Serialises data under the output rules. */
export function dataJson(data: unknown): string | undefined {
  if (data === undefined) return undefined;
  if (isReply(data)) throw new TypeError('A frame carries JSON, so it cannot hold bytes, a stream or an HTTP reply.');
  return toJson(data);
}
