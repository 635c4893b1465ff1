import type { BodyParameterPlan, RoutePlan, UploadParameterPlan } from '@tramline/http';
import { formsOf, resolved } from '../schema/components';
import { distinct, objectOf, orNull, type JsonSchema, type Property } from '../schema/json-schema';
import type { SchemaWriter } from '../schema/schema-writer';
import { BYTES, contentOf, type Media } from './content';
import { parametersOf, type Endpoint } from './endpoints';
import { inText, nestingOf, partEncodingOf } from './text-encoding';
import { otherProperties, textProperties } from './text-properties';

interface Body {
  readonly required: boolean;
  readonly description: string | undefined;
  readonly media: readonly Media[];
}

/** The Request Body Object of an operation, if any of its routes takes a body. */
export function requestBodyObject({ verb, candidates }: Endpoint, schemas: SchemaWriter): object | undefined {
  // Browsers refuse to send a body with these verbs, but an @All route would give them one.
  if (verb === 'get' || verb === 'head') return undefined;
  const bodies = candidates.map(({ plan }) => bodyOf(plan, schemas));
  const content = contentOf(bodies.flatMap(({ media }) => media));
  const description = distinct(bodies.flatMap((body) => body.description ?? [])).join('\n\n') || undefined;
  return content && { description, required: bodies.every(({ required }) => required), content };
}

function bodyOf(plan: RoutePlan, schemas: SchemaWriter): Body {
  const parameters = parametersOf(plan);
  const body = parameters.find((parameter) => parameter.source === 'body');
  const uploads = parameters.filter((parameter) => parameter.source === 'upload');
  const needsFile = uploads.some(({ required }) => required);

  const takesParts =
    uploads.length > 0 ||
    (body && plan.body.parse && plan.body.accept.includes('multipart') && mayBeFields(body, schemas));
  const media = takesParts ? [multipart(uploads, body, schemas)] : [];
  if (body && !needsFile) media.push(...parsed(body, plan, schemas));
  if (media.length === 0 && plan.body.raw) media.push({ type: 'application/octet-stream', schema: BYTES });
  return { required: needsFile || (body?.required ?? false), description: body?.description, media };
}

function parsed(parameter: BodyParameterPlan, { body }: RoutePlan, schemas: SchemaWriter): Media[] {
  const schema = schemas.of(parameter.value, parameter.shape);
  // The route's own parser decides what it takes.
  if (!body.parse) return [{ type: '*/*', schema }];
  return body.accept.flatMap((kind): Media[] => {
    if (kind === 'json') return [{ type: 'application/json', schema: jsonSchema(parameter, schema, schemas) }];
    if (kind === 'multipart') return [];
    // The app may accept a kind that this route's type can never come from.
    const forms = formsOfBody(parameter, schemas);
    const mayBeText = forms.some(({ type }) => type !== 'object' && type !== 'array');
    if (kind === 'text') return mayBeText ? [{ type: 'text/plain', schema }] : [];
    const nested = forms
      .flatMap(({ properties = {} }) => Object.entries(properties))
      .flatMap(([name, field]) => {
        const nesting = nestingOf(field);
        return nesting ? [[name, nesting] as const] : [];
      });
    const form = { type: 'application/x-www-form-urlencoded', schema, encoding: Object.fromEntries(nested) };
    return mayBeFields(parameter, schemas) ? [form] : [];
  });
}

/** Only JSON can say null. */
function jsonSchema({ value, nullable }: BodyParameterPlan, schema: JsonSchema, schemas: SchemaWriter): JsonSchema {
  if (!nullable) return schema;
  return value.kind === 'shape' ? schemas.shapes(value).of(value.shape) : orNull(schema);
}

/** The members of a TypeScript union, or else the one schema of the body. */
function formsOfBody({ value, shape }: BodyParameterPlan, schemas: SchemaWriter): JsonSchema[] {
  const schema = schemas.of(value, shape);
  return shape ? formsOf(schema).filter(({ anyOf, oneOf }) => !anyOf && !oneOf) : [resolved(schema)];
}

function mayBeFields(body: BodyParameterPlan, schemas: SchemaWriter): boolean {
  return formsOfBody(body, schemas).some(({ type = 'object' }) => type === 'object');
}

function multipart(
  uploads: readonly UploadParameterPlan[],
  body: BodyParameterPlan | undefined,
  schemas: SchemaWriter,
): Media {
  const fields = body && textProperties(body.value, schemas);
  const parts = [...(fields ?? []).map((field) => ({ ...field, schema: inText(field) })), ...uploads.map(filePart)];
  const encodings = [
    ...(fields ?? []).map(({ name, schema }) => [name, partEncodingOf(schema)]),
    ...uploads.map(({ name, types }) => [name, types && { contentType: types.join(', ') }]),
  ];
  // A body that is a list has no names of its own, so its parts are numbered.
  const items = body && !fields ? resolved(schemas.of(body.value, body.shape)).items : undefined;
  const patternProperties = items && { '^(?:0|[1-9][0-9]*)$': items };
  const others = body && otherProperties(body.value, schemas);
  const isChecked = fields && !others && (body.value.kind === 'dto' || body.value.kind === 'shape');
  return {
    type: 'multipart/form-data',
    schema: isChecked ? schemas.object(parts) : { ...objectOf(parts), patternProperties, additionalProperties: others },
    encoding: Object.fromEntries(encodings.filter(([, encoding]) => encoding)),
  };
}

function filePart({ name, many, required, maxSize }: UploadParameterPlan): Property {
  const description = maxSize === undefined ? undefined : `At most ${maxSize} bytes${many ? ' each' : ''}.`;
  const schema = many ? { type: 'array', items: BYTES, minItems: required ? 1 : undefined } : BYTES;
  return { name, required, schema: { ...schema, description } };
}
