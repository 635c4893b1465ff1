// The statuses and media types that a declared result is sent with.
import type { RoutePlan, Shape } from '@tramline/http';
import { formsOf } from '../schema/components';
import { anyOf, type JsonSchema } from '../schema/json-schema';
import type { SchemaWriter } from '../schema/schema-writer';
import { filtered, mayBe } from '../schema/shape-parts';
import { NOTHING } from '../schema/simple-schemas';
import { standardSchema } from '../schema/standard-schema';
import { BYTES, EVENTS, type Media } from './content';
import type { Data, Result } from './declared-result';

const REDIRECTS = [300, 301, 302, 303, 307, 308];

const isRedirect = (shape: Shape): boolean => shape.kind === 'reply' && shape.of === 'redirect';
const isUnknown = (shape: Shape): boolean => shape.kind === 'reply' && (shape.of ?? 'forward') === 'forward';
const isText = (shape: Shape): boolean =>
  ['string', 'template', 'bigint'].includes(shape.kind) ||
  (shape.kind === 'literal' && typeof shape.value === 'string');

/** Whether it may be a reply that could be anything, such as that of `forward()`. */
export function isOpenEnded({ replies }: Result): boolean {
  return replies.some(isUnknown);
}

/** The statuses of a result, by what they are for. */
export function statusesOf(result: Result, { status }: RoutePlan): Record<'body' | 'empty' | 'redirect', string[]> {
  const hasBody = result.data.length > 0 || !result.replies.every(isRedirect);
  // `redirect()` may be given another status, which its type does not tell.
  const redirects = status !== undefined && REDIRECTS.includes(status) ? [`${status}`] : ['302', '3XX'];
  return {
    body: hasBody ? [`${status ?? 200}`] : [],
    empty: result.mayBeEmpty ? [`${status ?? 204}`] : [],
    redirect: result.replies.some(isRedirect) ? redirects : isOpenEnded(result) && status === undefined ? ['3XX'] : [],
  };
}

/** The forms of the body. `mediaType` is the one that the route sets, if it does. */
export function resultMedia(result: Result, mediaType: string | undefined, schemas: SchemaWriter): Media[] {
  const { data, replies, eventData } = result;
  const eventsOf = (parts: readonly Data[]): Media => {
    const known = parts.filter((each) => each.kind !== 'shape' || !mayBe(each.shape, 'any'));
    const schema = known.length > 0 ? anyOf(known.map((each) => dataSchema(each, schemas))) : undefined;
    return { type: EVENTS, schema: { type: 'string' }, eventData: schema };
  };
  if (mediaType?.startsWith(EVENTS) && !replies.some(({ kind }) => kind === 'events'))
    return [eventsOf(eventData ?? data)];
  return [
    ...data.flatMap((each) => dataMedia(each, schemas)).map((media) => ({ ...media, type: mediaType ?? media.type })),
    ...replies.flatMap((shape) => {
      if (shape.kind !== 'events') return replyMedia(shape, mediaType);
      return eventsOf(eventData ?? [{ kind: 'shape', shape: shape.data, groups: undefined }]);
    }),
  ];
}

/** A string is sent as text, and any other value as JSON. A Date is a string only once it is JSON. */
export function usualMedia(schema: JsonSchema, isDate: boolean): Media[] {
  const json = { type: 'application/json', schema };
  const types = formsOf(schema).flatMap(({ type }) => type ?? []);
  if (isDate || !types.includes('string')) return [json];
  if (types.every((type) => type === 'string')) return [{ type: 'text/plain', schema }];
  return [json, { type: 'text/plain', schema: { type: 'string' } }];
}

export function anyValueOf(mediaType: string): JsonSchema {
  if (/[/+]json\b/.test(mediaType)) return {};
  return mediaType.startsWith('text/') ? { type: 'string' } : BYTES;
}

function dataMedia(data: Data, schemas: SchemaWriter): Media[] {
  if (data.kind === 'schema') return usualMedia(dataSchema(data, schemas), false);
  const parts = {
    'application/json': filtered(data.shape, (member) => !isText(member)),
    'text/plain': filtered(data.shape, isText),
  };
  return Object.entries(parts).flatMap(([type, shape]) =>
    shape ? { type, schema: dataSchema({ ...data, shape }, schemas) } : [],
  );
}

function dataSchema(data: Data, schemas: SchemaWriter): JsonSchema {
  if (data.kind === 'shape') {
    const next = data.next && { schema: wrappedSchema(data.next, schemas), mayBeAbsent: data.next.mayBeEmpty };
    return schemas.shapes({ groups: data.groups, next }).of(data.shape);
  }
  if (data.depth > 0) return { type: 'array', items: dataSchema({ ...data, depth: data.depth - 1 }, schemas) };
  return standardSchema(data.schema, 'output', schemas.components, true);
}

/** A result as a part of the JSON around it. A reply that is put there could become anything. */
function wrappedSchema({ data, replies }: Result, schemas: SchemaWriter): JsonSchema {
  if (replies.length > 0) return {};
  return data.length > 0 ? anyOf(data.map((each) => dataSchema(each, schemas))) : NOTHING;
}

function replyMedia(shape: Shape, mediaType: string | undefined): Media[] {
  if (isRedirect(shape)) return [];
  // A file's type follows from its name.
  const usual = shape.kind !== 'reply' ? 'application/octet-stream' : shape.of === 'view' ? 'text/html' : '*/*';
  const types = mediaType ? [mediaType] : isUnknown(shape) ? ['application/json', usual] : [usual];
  return types.map((type) => ({ type, schema: anyValueOf(type) }));
}
