import type { Stage } from '../../chain/chain';
import type { Exchange } from '../../chain/exchange';
import type { BodyPlan, RoutePlan } from '../../compile/plan';
import { UnsupportedMediaTypeError } from '../../errors/status-errors';
import { announcesBody, bodyTypeOf, type BodyType } from './body-type';
import { MultipartReader } from './multipart-reader';
import { parseBody } from './parse-body';
import { bodyTooLarge, readBytes } from './read-bytes';
import { isConsumed, markReceived, receivedBy, type ReceivedBody } from './received-body';
import { uploadPlansOf } from './upload-plans';
import { UploadRules } from './upload-rules';

/** Reads JSON, forms and text into `req.body`. */
export function bodyStage({ body }: RoutePlan, next: Stage): Stage {
  return body.parse ? (exchange) => receiveBody(exchange, body, next) : next;
}

export function receiveBody(exchange: Exchange, body: BodyPlan, next: Stage): void {
  const { req } = exchange;
  if (!announcesBody(req)) return next(exchange);
  const earlier = receivedBy(exchange);
  if (earlier) return admit(exchange, earlier, body, next);
  const type = bodyTypeOf(req);
  const isWanted = body.raw || (type.kind !== 'multipart' && type.kind !== 'other');
  if (!isWanted || isConsumed(exchange)) return next(exchange);

  exchange.step = 'reading the body';
  readBytes(exchange, body.limit, (bytes) => {
    const received = markReceived(exchange, type, bytes);
    try {
      req.body = parseBody(bytes, type, exchange.runtime.settings.limits);
    } catch (error) {
      received.error = error;
    }
    exchange.resume(() => admit(exchange, received, body, next));
  });
}

/** Holds a body to this route's options, whichever route read it. */
function admit(exchange: Exchange, received: ReceivedBody, { limit, raw }: BodyPlan, next: Stage): void {
  const { bytes, multipart, error } = received;
  if ((bytes?.length ?? multipart!.fieldBytes) > limit) exchange.fail(bodyTooLarge(limit));
  else if (error && !raw) exchange.fail(error);
  else next(exchange);
}

/** Stores the files of a multipart body, and puts its other fields in `req.body`. */
export function uploadsStage(plan: RoutePlan, next: Stage): Stage {
  const uploads = uploadPlansOf(plan);
  if (uploads.length === 0) return next;

  return (exchange) => {
    const { req } = exchange;
    const type = bodyTypeOf(req);
    if (!announcesBody(req)) return next(exchange);
    if (type.kind !== 'multipart') {
      if (isBareFile(exchange, type, plan.body)) throw notMultipart(type);
      return next(exchange);
    }
    const rules = new UploadRules(uploads, exchange.runtime.settings.limits);
    const earlier = receivedBy(exchange);
    if (earlier?.multipart) {
      rules.admitStored(earlier.multipart.files);
      return next(exchange);
    }
    if (!earlier && isConsumed(exchange)) {
      throw new Error('This route declares uploads, but an earlier step has read the body. Take that parser off it.');
    }

    exchange.step = 'reading the uploads';
    const reader = new MultipartReader(exchange, type, rules, plan.body.limit);
    reader.read(earlier?.bytes, (multipart) => {
      (earlier ?? markReceived(exchange, type, undefined)).multipart = multipart;
      req.body = multipart.fields;
      exchange.resume(next);
    });
  };
}

/** Whether the body is a file by itself, for which the route has no other use. */
function isBareFile(exchange: Exchange, { kind }: BodyType, { accept, parse, raw }: BodyPlan): boolean {
  if (raw || !parse) return false;
  return kind === 'text' ? !accept.includes('text') : kind === 'other' && !isConsumed(exchange);
}

function notMultipart({ mediaType }: BodyType): UnsupportedMediaTypeError {
  const sent = mediaType.slice(0, 100) || 'a body without a Content-Type';
  return new UnsupportedMediaTypeError(`This route takes files as multipart/form-data, not as ${sent}.`);
}
