import type { RoutePlan } from '@tramline/http';
import { STATUS_CODES } from 'node:http';
import { declaredResponses, type ApiResponseOptions } from '../decorators/declared-responses';
import { formsOf, type Components } from '../schema/components';
import { distinct, type JsonSchema } from '../schema/json-schema';
import { SchemaWriter } from '../schema/schema-writer';
import { contentOf, type Media } from './content';
import type { Endpoint } from './endpoints';
import { problemMedia, refusalsOf } from './problems';
import { BYTES } from './request-body';
import { headerType, resultOf } from './result-type';

type ResponseSpec = Omit<ApiResponseOptions, 'status'> & { readonly status: string };

const isSuccess = ({ status }: ResponseSpec): boolean => /^[123]/.test(status);
const isBodiless = ({ status }: ResponseSpec): boolean => /^(1|204|205|304)/.test(status);

/** The verbs whose handlers often return nothing. The compiler records `void` as it does a type that is left out. */
const OFTEN_EMPTY = ['put', 'patch', 'delete'];
const EVENTS = 'text/event-stream';

/** The Responses Object of an operation. */
export function responsesObject(
  { verb, candidates }: Endpoint,
  components: Components,
  needsCredentials: (plan: RoutePlan) => boolean,
): object {
  const specs = candidates.flatMap(({ plan }) =>
    specsOf(plan, verb, needsCredentials(plan)).map((spec) => ({
      ...spec,
      media: verb === 'head' ? [] : mediaOf(spec, plan, components),
    })),
  );
  const responses = distinct(specs.map(({ status }) => status).sort()).map((status) => {
    const same = specs.filter((spec) => spec.status === status);
    const description = distinct(same.flatMap((spec) => spec.description ?? [])).join('\n\n') || nameOf(status);
    return [status, { description, content: contentOf(same.flatMap(({ media }) => media)) }];
  });
  return Object.fromEntries(responses);
}

/** Whether nothing tells what the handler responds with when it succeeds. */
export function isResultUnknown(plan: RoutePlan): boolean {
  const usual = String(plan.status ?? 200);
  const declared = declaredResponses(plan.route).map((each) => ({ ...each, status: String(each.status ?? usual) }));
  const successes: ResponseSpec[] = declared.some(isSuccess) ? declared.filter(isSuccess) : [{ status: usual }];
  const isTold = (spec: ResponseSpec): boolean =>
    Boolean(spec.type ?? spec.mediaType) || isBodiless(spec) || spec.status.startsWith('3');
  return !successes.some(isTold) && !resultOf(plan) && headerType(plan) === undefined;
}

/** What the route declares, and then what its plan shows and it has not declared. */
function specsOf(plan: RoutePlan, verb: string, needsCredentials: boolean): ResponseSpec[] {
  const usual = plan.status ?? 200;
  const declared = declaredResponses(plan.route).map((each) => ({ ...each, status: String(each.status ?? usual) }));
  const has = (status: number | string): boolean => declared.some((spec) => spec.status === String(status));

  const implied: (number | string)[] = [];
  if (plan.status !== undefined || !declared.some(isSuccess)) implied.push(usual);
  if (OFTEN_EMPTY.includes(verb) && plan.status === undefined && isResultUnknown(plan)) implied.push(204);
  // A type for a whole range of errors means that a filter has given them another form.
  const isRewritten = declared.some(({ status, type }) => type && (status === 'default' || status === '4XX'));
  if (!isRewritten) implied.push(...refusalsOf(plan, needsCredentials));
  implied.push('default');

  const specs: ResponseSpec[] = [
    ...declared,
    ...implied.filter((each) => !has(each)).map((each) => ({ status: `${each}` })),
  ];
  return specs.map((spec) => {
    if (spec.type || spec.mediaType) return spec;
    if (spec.status === String(usual)) return { ...spec, ...resultOf(plan) };
    const wider = isSuccess(spec) ? undefined : widerThan(spec, declared);
    return { ...spec, type: wider?.type, mediaType: wider?.mediaType };
  });
}

/** The declared response whose range holds this one's status. */
function widerThan({ status }: ResponseSpec, declared: readonly ResponseSpec[]): ResponseSpec | undefined {
  const typed = (range: string): ResponseSpec | undefined =>
    declared.find((each) => each.type && each.status === range);
  return typed(`${status[0]}XX`) ?? typed('default');
}

function mediaOf(spec: ResponseSpec, plan: RoutePlan, components: Components): Media[] {
  const { status, type } = spec;
  if (isBodiless(spec)) return [];
  if (!type && !spec.mediaType) {
    if (!isSuccess(spec)) return [problemMedia(components)];
    if (status.startsWith('3')) return [];
  }
  const schema = type && new SchemaWriter(components, 'output').ofType(type);
  const mediaType = spec.mediaType ?? (isSuccess(spec) ? headerType(plan) : undefined);
  if (mediaType === undefined) return usualMedia(schema ?? {}, type === Date);
  // The body is text. The type is that of each event's data, for which OpenAPI 3.1 has no place.
  if (mediaType.startsWith(EVENTS)) return [{ type: mediaType, schema: { type: 'string' }, eventData: schema }];
  return [{ type: mediaType, schema: schema ?? anyValueOf(mediaType) }];
}

/** A string is sent as text, and any other value as JSON. A Date is a string only once it is JSON. */
function usualMedia(schema: JsonSchema, isDate: boolean): Media[] {
  const json = { type: 'application/json', schema };
  const types = formsOf(schema).flatMap(({ type }) => type ?? []);
  if (isDate || !types.includes('string')) return [json];
  if (types.every((type) => type === 'string')) return [{ type: 'text/plain', schema }];
  return [json, { type: 'text/plain', schema: { type: 'string' } }];
}

function anyValueOf(mediaType: string): JsonSchema {
  if (/[/+]json\b/.test(mediaType)) return {};
  return mediaType.startsWith('text/') ? { type: 'string' } : BYTES;
}

function nameOf(status: string): string {
  return STATUS_CODES[status] ?? (status === 'default' ? 'Any other error' : `Status ${status}`);
}
