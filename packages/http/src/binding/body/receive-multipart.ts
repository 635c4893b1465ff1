import type { Stage } from '../../chain/chain';
import type { Exchange } from '../../chain/exchange';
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
export function receiveMultipart(exchange: Exchange, type: BodyType, body: BodyPlan, next: Stage): void {
  const { plan } = exchange.chain;
  const { limits } = exchange.runtime.settings;
  const uploads = uploadPlansOf(plan);
  const declared = declaredBodyOf(plan);
  const acceptsMultipart = body.accept.includes('multipart');
  const rules = new UploadRules(uploads, declared ?? (acceptsMultipart ? UNKNOWN : undefined), limits);
  const bind = ({ fields }: Multipart): void => {
    const jsonRules = { declared: declared ?? UNKNOWN, parsesUnknown: acceptsMultipart, maxDepth: limits.depth };
    exchange.req.body = fieldsOf(fields, jsonRules);
  };

  const earlier = receivedBy(exchange);
  if (earlier?.multipart) {
    rules.admitStored(earlier.multipart);
    // The route that forwarded the request may have declared other types for the JSON parts.
    if (earlier.boundFor !== plan && earlier.multipart.fields.some(({ isJson }) => isJson)) bind(earlier.multipart);
    earlier.boundFor = plan;
    return next(exchange);
  }
  if (!earlier && isConsumed(exchange)) {
    if (uploads.length === 0) return next(exchange);
    throw new Error('This route declares uploads, but an earlier step has read the body. Take that parser off it.');
  }

  exchange.step = uploads.length > 0 ? 'reading the uploads' : 'reading the body';
  new MultipartReader(exchange, type, rules, body.limit).read(earlier?.bytes, (multipart) => {
    const received = earlier ?? markReceived(exchange, type, undefined);
    received.multipart = multipart;
    received.boundFor = plan;
    exchange.resume(() => {
      bind(multipart);
      next(exchange);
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
