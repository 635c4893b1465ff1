import type { Stage, ActiveRequest } from '../../chain/stage';
import type { BodyPlan, RoutePlan } from '../../compile/plan';
import { announcesBody } from '../../protocol/announces-body';
import { bodyParameterOf, uploadPlansOf } from './body-parameters';
import { bodyTypeOf, type BodyType } from './body-type';
import { checkCharset } from './charsets';
import { isJsonText } from './json-as-form';
import { parseBody } from './parse-body';
import { bodyTooLarge, readBytes } from './read-bytes';
import { receiveMultipart } from './receive-multipart';
import { isConsumed, markReceived, receivedBy, type ReceivedBody } from './received-body';
import { jsonSentAsForm, notMultipart } from './wrong-type';

/** Parsing a larger body and checking it can each take a while, so other requests get a turn in between. */
const LARGE_BODY = 128 * 1024;

/** Reads JSON, forms and text into `req.body`. */
export function bodyStage({ body }: RoutePlan, next: Stage): Stage {
  return body.parse ? (request) => receiveWhole(request, body, next) : next;
}

/** Reads all that can be read before the guards, for `bodyParser()`. That includes multipart that can have no files. */
export function receiveBody(request: ActiveRequest, body: BodyPlan, next: Stage): void {
  if (!takesFieldsOnly(request.routing.plan, body)) return receiveWhole(request, body, next);
  receiveWhole(request, body, () => receiveFields(request, body, next));
}

function receiveWhole(request: ActiveRequest, body: BodyPlan, next: Stage): void {
  const { req } = request;
  if (!announcesBody(req)) return next(request);
  const earlier = receivedBy(request);
  if (earlier) return checkReceived(request, earlier, body, next);
  const type = bodyTypeOf(req);
  const isWanted = body.raw || (type.kind !== 'multipart' && type.kind !== 'other');
  if (!isWanted || isConsumed(request)) return next(request);
  // An unknown charset is refused now, so that a client that waits for `100 Continue` need not send the body.
  if (!body.raw && req.headers['content-length'] !== undefined) checkCharset(type.charset);

  request.state.enterStep('reading the body');
  readBytes(request, body.limit, (bytes) => {
    const received = markReceived(request, type, bytes);
    try {
      req.body = parseBody(bytes, type, request.settings.limits);
    } catch (error) {
      received.error = type.kind === 'form' && isJsonText(bytes.toString()) ? jsonSentAsForm(body.accept) : error;
    }
    const proceed = (): void => request.resume(() => checkReceived(request, received, body, next));
    // It waits for two turns of the event loop, because other sockets are read only between two turns.
    if (bytes.length > LARGE_BODY) setImmediate(setImmediate, proceed);
    else proceed();
  });
}

/** Checks a body against this route's options, even if another route has read it. */
function checkReceived(request: ActiveRequest, received: ReceivedBody, { limit, raw }: BodyPlan, next: Stage): void {
  const { bytes, multipart, error } = received;
  if ((bytes?.length ?? multipart!.fieldBytes) > limit) request.fail(bodyTooLarge(limit));
  else if (error && !raw) request.fail(error);
  else next(request);
}

/** Reads multipart. It comes after the guards, and after the route's middleware, which may have a parser of its own. */
export function uploadsStage(plan: RoutePlan, next: Stage): Stage {
  const { body } = plan;
  const hasBodyParameter = bodyParameterOf(plan) !== undefined;
  if (uploadPlansOf(plan).length === 0) {
    if (!takesFieldsOnly(plan, body)) return next;
    const mayWantStream = plan.endpoint.kind === 'method' && !hasBodyParameter;
    return (request) => {
      // A method without `@Body` may read or forward the stream itself. So the stream is read here only if the route's
      // own `accept` option asks for it, and not the app's.
      if (mayWantStream && body.accept === request.settings.accept) next(request);
      else receiveFields(request, body, next);
    };
  }

  return (request) => {
    const { req } = request;
    if (!announcesBody(req)) return next(request);
    const type = bodyTypeOf(req);
    if (type.kind === 'multipart') return receiveMultipart(request, type, body, next);
    if (isBareFile(request, type, body)) throw notMultipart(type, hasBodyParameter ? body.accept : []);
    next(request);
  };
}

/** Whether a route takes multipart, but no files. For `@RawBody` alone, a body does not have to parse. */
function takesFieldsOnly(plan: RoutePlan | undefined, { parse, accept, raw }: BodyPlan): boolean {
  if (!parse || !accept.includes('multipart') || uploadPlansOf(plan).length > 0) return false;
  return !raw || bodyParameterOf(plan) !== undefined;
}

function receiveFields(request: ActiveRequest, body: BodyPlan, next: Stage): void {
  const type = announcesBody(request.req) ? bodyTypeOf(request.req) : undefined;
  if (type?.kind === 'multipart') receiveMultipart(request, type, body, next);
  else next(request);
}

/** Whether the whole body is one file, sent without multipart, and the route has no other use for such a body. */
function isBareFile(request: ActiveRequest, { kind }: BodyType, { accept, parse, raw }: BodyPlan): boolean {
  if (raw || !parse) return false;
  return kind === 'text' ? !accept.includes('text') : kind === 'other' && !isConsumed(request);
}
