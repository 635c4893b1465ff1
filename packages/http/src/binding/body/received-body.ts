import type { ActiveRequest } from '../../chain/stage';
import type { BodyPlan, RoutePlan } from '../../compile/plan';
import type { StoredFile } from '../../contracts/stored-file';
import { announcesBody } from '../../protocol/announces-body';
import { uploadPlansOf } from './body-parameters';
import { bodyTypeOf, type BodyType } from './body-type';
import { isJsonAsForm } from './json-as-form';
import { jsonSentAsForm, notAccepted } from './wrong-type';

/**
 * What has been read of a request's body. A stream can be read only once, so this is kept when the request moves to
 * another route.
 */
export interface ReceivedBody {
  readonly type: BodyType;
  /** Undefined for multipart that went to disk. */
  readonly bytes: Buffer | undefined;
  /** The error from parsing the bytes. A route with `@RawBody` may ignore it. */
  error: unknown;
  multipart: Multipart | undefined;
  /** The route for which the fields of `multipart` were put in `req.body`. */
  boundFor: RoutePlan | undefined;
}

/** A part of a multipart body that is not a file. */
export interface FieldPart {
  readonly name: string;
  readonly text: string;
  /** Whether its Content-Type is one of JSON's. */
  readonly isJson: boolean;
  /** Only a JSON part can have a file name and still be a field. */
  readonly fileName: string | undefined;
}

export interface Multipart {
  readonly fields: readonly FieldPart[];
  /** The size of the fields together, which is what the body's limit bounds. */
  readonly fieldBytes: number;
  readonly files: ReadonlyMap<string, StoredFile[]>;
}

const RECEIVED = Symbol('tramline.received');

interface Marks {
  [RECEIVED]?: ReceivedBody;
  /** How body-parser 1 and its relatives know that the body has been read. */
  _body?: boolean;
  /** Where, by custom, other parsers keep the bytes. */
  rawBody?: unknown;
}

export function receivedBy({ req }: ActiveRequest): ReceivedBody | undefined {
  return (req as Marks)[RECEIVED];
}

export function markReceived({ req }: ActiveRequest, type: BodyType, bytes: Buffer | undefined): ReceivedBody {
  (req as Marks)._body = true;
  return ((req as Marks)[RECEIVED] = { type, bytes, error: undefined, multipart: undefined, boundFor: undefined });
}

/** Whether anyone has begun to read the stream. */
export function isConsumed({ req }: ActiveRequest): boolean {
  return req.readableDidRead || req.readableEnded || (req as Marks)._body === true;
}

/** What `@Body` binds: the current `req.body`. It throws a 415 if the route does not take a body of that kind. */
export function bodyForHandler(request: ActiveRequest, body: BodyPlan): { value: unknown; isText: boolean } {
  const { req } = request;
  const received = receivedBy(request);
  const value: unknown = req.body;
  if (received ? received.bytes?.length === 0 : !announcesBody(req)) return { value, isText: false };

  const type = received?.type ?? bodyTypeOf(req);
  if (body.parse && type.kind === 'form' && isJsonAsForm(value, received?.bytes)) throw jsonSentAsForm(body.accept);
  if (body.parse && !isAccepted(request, type, body)) throw notAccepted(type, body.accept);
  if (received?.error && value === undefined) throw received.error;
  return { value, isText: type.kind !== 'json' && type.kind !== 'other' };
}

/** The bytes of the body, after decompression. Empty if there is none. */
export function rawBodyOf(request: ActiveRequest): Buffer {
  const { req } = request;
  const bytes = receivedBy(request)?.bytes ?? [(req as Marks).rawBody, req.body].find(Buffer.isBuffer);
  if (bytes) return bytes;
  if (!announcesBody(req)) return Buffer.alloc(0);
  throw new Error(
    '@RawBody() has no bytes to give: an earlier step has read the body. Take that parser off this route, or have it keep the bytes in req.rawBody.',
  );
}

/** The files that came in one field. */
export function uploadsOf(request: ActiveRequest, name: string): StoredFile[] {
  return receivedBy(request)?.multipart?.files.get(name) ?? [];
}

function isAccepted(request: ActiveRequest, { kind }: BodyType, { accept }: BodyPlan): boolean {
  if (kind !== 'multipart' && kind !== 'other') return accept.includes(kind);
  if (kind === 'multipart' && (accept.includes(kind) || uploadPlansOf(request.routing.plan).length > 0)) return true;
  // Another parser has read the body. Any site can make a browser post multipart or a body without a type, so these
  // count as forms.
  const isParsed = isConsumed(request) && request.req.body !== undefined;
  const isFormLike = kind === 'multipart' || request.req.headers['content-type'] === undefined;
  return isParsed && (!isFormLike || accept.includes('form'));
}
