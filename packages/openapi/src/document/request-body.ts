import type { BodyParameterPlan, RoutePlan, UploadParameterPlan } from '@tramline/http';
import { resolved } from '../schema/components';
import { objectOf, type JsonSchema, type Property } from '../schema/json-schema';
import type { SchemaWriter } from '../schema/schema-writer';
import { contentOf, type Media } from './content';
import { parametersOf, type Endpoint } from './endpoints';
import { inText, nestingOf, partEncodingOf } from './text-encoding';

interface Body {
  readonly required: boolean;
  readonly media: readonly Media[];
}

/** `format` is what tools go by to offer a file chooser. */
export const BYTES: JsonSchema = { type: 'string', format: 'binary' };

/** The Request Body Object of an operation, if any of its routes takes a body. */
export function requestBodyObject({ verb, candidates }: Endpoint, schemas: SchemaWriter): object | undefined {
  // Browsers refuse to send a body with these verbs, but an @All route would give them one.
  if (verb === 'get' || verb === 'head') return undefined;
  const bodies = candidates.map(({ plan }) => bodyOf(plan, schemas));
  const content = contentOf(bodies.flatMap(({ media }) => media));
  return content && { required: bodies.every(({ required }) => required), content };
}

function bodyOf(plan: RoutePlan, schemas: SchemaWriter): Body {
  const parameters = parametersOf(plan);
  const body = parameters.find((parameter) => parameter.source === 'body');
  const uploads = parameters.filter((parameter) => parameter.source === 'upload');
  const needsFile = uploads.some(({ required }) => required);

  const takesParts =
    uploads.length > 0 ||
    (body && plan.body.parse && plan.body.accept.includes('multipart') && mayBeFields(schemas.of(body.value)));
  const media = takesParts ? [multipart(uploads, body, schemas)] : [];
  if (body && !needsFile) media.push(...parsed(body, plan, schemas));
  if (media.length === 0 && plan.body.raw) media.push({ type: 'application/octet-stream', schema: BYTES });
  return { required: needsFile || (body?.required ?? false), media };
}

function parsed({ value }: BodyParameterPlan, { body }: RoutePlan, schemas: SchemaWriter): Media[] {
  const schema = schemas.of(value);
  // The route's own parser decides what it takes.
  if (!body.parse) return [{ type: '*/*', schema }];
  return body.accept.flatMap((kind): Media[] => {
    if (kind === 'json') return [{ type: 'application/json', schema }];
    if (kind === 'multipart') return [];
    // The app may accept a kind that this route's type can never come from.
    const { type, properties = {} } = resolved(schema);
    if (kind === 'text') return type === 'object' || type === 'array' ? [] : [{ type: 'text/plain', schema }];
    const nested = Object.entries(properties).flatMap(([name, field]) => {
      const nesting = nestingOf(field);
      return nesting ? [[name, nesting] as const] : [];
    });
    const form = { type: 'application/x-www-form-urlencoded', schema, encoding: Object.fromEntries(nested) };
    return mayBeFields(schema) ? [form] : [];
  });
}

function mayBeFields(schema: JsonSchema): boolean {
  const { type = 'object' } = resolved(schema);
  return type === 'object';
}

function multipart(
  uploads: readonly UploadParameterPlan[],
  body: BodyParameterPlan | undefined,
  schemas: SchemaWriter,
): Media {
  const fields = body && schemas.textProperties(body.value);
  const parts = [...(fields ?? []).map((field) => ({ ...field, schema: inText(field) })), ...uploads.map(filePart)];
  const encodings = [
    ...(fields ?? []).map(({ name, schema }) => [name, partEncodingOf(schema)]),
    ...uploads.map(({ name, types }) => [name, types && { contentType: types.join(', ') }]),
  ];
  // A body that is a list has no names of its own, so its parts are numbered.
  const items = body && !fields ? resolved(schemas.of(body.value)).items : undefined;
  const patternProperties = items && { '^(?:0|[1-9][0-9]*)$': items };
  return {
    type: 'multipart/form-data',
    schema: body?.value.kind === 'dto' ? schemas.object(parts) : { ...objectOf(parts), patternProperties },
    encoding: Object.fromEntries(encodings.filter(([, encoding]) => encoding)),
  };
}

function filePart({ name, many, required, maxSize }: UploadParameterPlan): Property {
  const description = maxSize === undefined ? undefined : `At most ${maxSize} bytes${many ? ' each' : ''}.`;
  const schema = many ? { type: 'array', items: BYTES, minItems: required ? 1 : undefined } : BYTES;
  return { name, required, schema: { ...schema, description } };
}
