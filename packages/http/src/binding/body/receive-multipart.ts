import type { Stage, ActiveRequest } from '../../chain/stage';
import type { BodyPlan, RoutePlan } from '../../compile/plan';
import { bodyParameterOf, uploadPlansOf } from './body-parameters';
import type { BodyType } from './body-type';
import { UNKNOWN, declaredBy, type DeclaredField } from './declared-field';
import { fieldsOf } from './multipart-fields';
import { MultipartReader } from './multipart-reader';
import { isConsumed, markReceived, receivedBy, type Multipart } from './received-body';
import { UploadRules } from './upload-rules';

const declarations = new WeakMap<RoutePlan, DeclaredField>();

/** Stores the files of a multipart body, and puts its other fields in `req.body`. */
export function receiveMultipart(request: ActiveRequest, type: BodyType, body: BodyPlan, next: Stage): void {
  const { plan } = request.routing;
  const { limits } = request.settings;
  const uploads = uploadPlansOf(plan);
  const declared = declaredBodyOf(plan);
  const acceptsMultipart = body.accept.includes('multipart');
  const rules = new UploadRules(uploads, declared ?? (acceptsMultipart ? UNKNOWN : undefined), limits);
  const bind = ({ fields }: Multipart): void => {
    const jsonRules = { declared: declared ?? UNKNOWN, parsesUnknown: acceptsMultipart, maxDepth: limits.depth };
    request.req.body = fieldsOf(fields, jsonRules);
  };

  const earlier = receivedBy(request);
  if (earlier?.multipart) {
    rules.acceptStored(earlier.multipart);
    // The route that forwarded the request may have declared other types for the JSON parts.
    if (earlier.boundFor !== plan && earlier.multipart.fields.some(({ isJson }) => isJson)) bind(earlier.multipart);
    earlier.boundFor = plan;
    return next(request);
  }
  if (!earlier && isConsumed(request)) {
    if (uploads.length === 0) return next(request);
    throw new Error('This route declares uploads, but an earlier step has read the body. Take that parser off it.');
  }

  request.state.enterStep(uploads.length > 0 ? 'reading the uploads' : 'reading the body');
  new MultipartReader(request, type, rules, body.limit).read(earlier?.bytes, (multipart) => {
    const received = earlier ?? markReceived(request, type, undefined);
    received.multipart = multipart;
    received.boundFor = plan;
    request.resume(() => {
      bind(multipart);
      next(request);
    });
  });
}

/** Undefined for a route without `@Body`. It is kept, because a schema is slow to describe itself. */
function declaredBodyOf(plan: RoutePlan | undefined): DeclaredField | undefined {
  const parameter = bodyParameterOf(plan);
  if (!plan || !parameter) return undefined;
  if (!declarations.has(plan)) declarations.set(plan, declaredBy(parameter.value));
  return declarations.get(plan);
}
