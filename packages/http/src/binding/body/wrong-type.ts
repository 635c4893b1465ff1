// The 415s for a body of a kind that the route does not take.
import type { BodyKind } from '../../contracts/app-options';
import { UnsupportedMediaTypeError } from '../../errors/status-errors';
import type { BodyType } from './body-type';

const KIND_NAMES: Record<BodyKind, string> = {
  json: 'JSON',
  form: 'a form',
  multipart: 'multipart/form-data',
  text: 'text',
};

const SEND_AS_JSON = 'send it with `Content-Type: application/json`';

export function notAccepted(type: BodyType, accept: readonly BodyKind[]): UnsupportedMediaTypeError {
  const remedy =
    type.kind === 'other'
      ? 'The "accept" option of @BodyOptions lists the kinds that it takes.'
      : `To take that too, add '${type.kind}' to the "accept" option of @BodyOptions.`;
  return new UnsupportedMediaTypeError(
    `This route takes ${namesOf(accept)}, not ${nameOf(type)}.${adviceOnJson(type, accept)} ${remedy}`,
  );
}

export function jsonSentAsForm(accept: readonly BodyKind[]): UnsupportedMediaTypeError {
  const remedy = accept.includes('json')
    ? `To have it read as JSON, ${SEND_AS_JSON}.`
    : `This route takes ${namesOf(accept)}. JSON needs \`Content-Type: application/json\`, and a route that accepts it.`;
  return new UnsupportedMediaTypeError(`The body is JSON, but its Content-Type says that it is a form. ${remedy}`);
}

/** `accept` is empty for a route that has no `@Body`. */
export function notMultipart(type: BodyType, accept: readonly BodyKind[]): UnsupportedMediaTypeError {
  return new UnsupportedMediaTypeError(
    `This route takes files as multipart/form-data, not as ${nameOf(type)}.${adviceOnJson(type, accept)}`,
  );
}

/** A client whose code sets no Content-Type sends none, or sends `text/plain` as `fetch` does. */
function adviceOnJson({ mediaType }: BodyType, accept: readonly BodyKind[]): string {
  const isUnlabelled = mediaType === '' || mediaType === 'text/plain';
  return isUnlabelled && accept.includes('json') ? ` If the body is JSON, ${SEND_AS_JSON}.` : '';
}

function namesOf(accept: readonly BodyKind[]): string {
  return accept.map((kind) => KIND_NAMES[kind]).join(' or ') || 'no body';
}

function nameOf({ mediaType }: BodyType): string {
  return mediaType.slice(0, 100) || 'a body without a Content-Type';
}
