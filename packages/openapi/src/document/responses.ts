import { SOCKET_VERB, type RoutePlan, type TypeTable } from '@tramline/http';
import { STATUS_CODES } from 'node:http';
import { declaredResponses, type ApiResponseOptions } from '../decorators/declared-responses';
import { distinct } from '../schema/json-schema';
import type { SchemaWriter } from '../schema/schema-writer';
import { contentOf, EVENTS, type Media } from './content';
import { declaredResultOf, type Result } from './declared-result';
import type { Endpoint } from './endpoints';
import { problemMedia, refusalsOf } from './problems';
import { anyValueOf, isOpenEnded, resultMedia, statusesOf, usualMedia } from './result-media';
import { headerType, resultOf } from './result-type';

interface ResponseSpec extends Omit<ApiResponseOptions, 'status'> {
  readonly status: string;
  /** What is sent with this status, where no `type` says so. */
  readonly result?: Result;
}

const isSuccess = ({ status }: ResponseSpec): boolean => /^[123]/.test(status);
const isBodiless = ({ status }: ResponseSpec): boolean => /^(1|204|205|304)/.test(status);
const isRedirect = ({ status }: ResponseSpec): boolean => status.startsWith('3') && status !== '304';

/** The verbs whose handlers often return nothing. The compiler records `void` as it does a type that is left out. */
const OFTEN_EMPTY = ['put', 'patch', 'delete'];
const LOCATION = { Location: { description: 'Where to go.', schema: { type: 'string' } } };

/** The Responses Object of an operation. */
export function responsesObject(
  { verb, candidates }: Endpoint,
  schemas: SchemaWriter,
  needsCredentials: (plan: RoutePlan) => boolean,
): object {
  const specs = candidates.flatMap(({ plan }) =>
    specsOf(plan, verb, needsCredentials(plan), schemas.types).map((spec) => ({
      ...spec,
      media: verb === 'head' ? [] : mediaOf(spec, plan, schemas),
    })),
  );
  const responses = distinct(specs.map(({ status }) => status).sort()).map((status) => {
    const same = specs.filter((spec) => spec.status === status);
    const description = distinct(same.flatMap((spec) => spec.description ?? [])).join('\n\n') || nameOf(status);
    const headers = same.some((spec) => spec.result && isRedirect(spec)) ? LOCATION : undefined;
    return [status, { description, headers, content: contentOf(same.flatMap(({ media }) => media)) }];
  });
  return Object.fromEntries(responses);
}

/** Whether nothing tells what the handler responds with when it succeeds. */
export function isResultUnknown(plan: RoutePlan, types: TypeTable | undefined): boolean {
  const result = declaredResultOf(plan, types);
  if (result && !isOpenEnded(result)) return false;
  const declared = writtenSpecs(plan).filter(isSuccess);
  const successes = declared.length > 0 ? declared : [{ status: String(plan.status ?? 200) }];
  const isTold = (spec: ResponseSpec): boolean =>
    Boolean(spec.type ?? spec.mediaType) || isBodiless(spec) || spec.status.startsWith('3');
  return !successes.some(isTold) && !resultOf(plan) && headerType(plan) === undefined;
}

function writtenSpecs({ route, status = 200 }: RoutePlan): ResponseSpec[] {
  return declaredResponses(route).map((each) => ({ ...each, status: String(each.status ?? status) }));
}

/** What the route declares, and then what its plan shows and it has not declared. */
function specsOf(
  plan: RoutePlan,
  verb: string,
  needsCredentials: boolean,
  types: TypeTable | undefined,
): ResponseSpec[] {
  if (plan.route.method === SOCKET_VERB)
    return [101, ...refusalsOf(plan, needsCredentials), 'default'].map((status) => ({ status: String(status) }));
  const usual = String(plan.status ?? 200);
  const declared = writtenSpecs(plan);
  const result = declaredResultOf(plan, types);

  const implied: (number | string)[] = result ? impliedBy(result, plan, declared) : [];
  if (!result && (plan.status !== undefined || !declared.some(isSuccess))) implied.push(usual);
  if (!result && OFTEN_EMPTY.includes(verb) && plan.status === undefined && isResultUnknown(plan, types))
    implied.push(204);
  // A type for a whole range of errors means that a filter has given them another form.
  const isRewritten = declared.some(({ status, type }) => type && (status === 'default' || status === '4XX'));
  if (!isRewritten) implied.push(...refusalsOf(plan, needsCredentials));
  implied.push('default');

  const added = distinct(implied.map(String)).filter((status) => !declared.some((spec) => spec.status === status));
  return [...declared, ...added.map((status): ResponseSpec => ({ status }))].map((spec) => {
    const isOwn = isSuccess(spec) || spec.status === usual;
    if (result && isOwn && !spec.type) return { ...spec, result };
    if (spec.type || spec.mediaType) return spec;
    if (spec.status === usual) return { ...spec, ...resultOf(plan) };
    const wider = isSuccess(spec) ? undefined : widerThan(spec, declared);
    return { ...spec, type: wider?.type, mediaType: wider?.mediaType };
  });
}

/** The statuses of a result, less those in whose place `@ApiResponse` has named another. */
function impliedBy(result: Result, plan: RoutePlan, declared: readonly ResponseSpec[]): string[] {
  const { body, empty, redirect } = statusesOf(result, plan);
  const successes = plan.status === undefined ? declared.filter(isSuccess) : [];
  const isReplaced = (has: (spec: ResponseSpec) => boolean): boolean =>
    successes.some(isOpenEnded(result) ? isSuccess : has);
  return [
    ...(isReplaced((spec) => spec.status.startsWith('2') && !isBodiless(spec)) ? [] : body),
    ...(isReplaced(() => body.length + redirect.length === 0) ? [] : empty),
    ...(isReplaced(isRedirect) ? [] : redirect),
  ];
}

/** The declared response whose range holds this one's status. */
function widerThan({ status }: ResponseSpec, declared: readonly ResponseSpec[]): ResponseSpec | undefined {
  const typed = (range: string): ResponseSpec | undefined =>
    declared.find((each) => each.type && each.status === range);
  return typed(`${status[0]}XX`) ?? typed('default');
}

function mediaOf(spec: ResponseSpec, plan: RoutePlan, schemas: SchemaWriter): Media[] {
  const { status, type, result } = spec;
  if (isBodiless(spec)) return [];
  if (!type && !spec.mediaType) {
    if (!isSuccess(spec) && !result) return [problemMedia(schemas.components)];
    if (status.startsWith('3')) return [];
  }
  const mediaType = spec.mediaType ?? (isSuccess(spec) ? headerType(plan) : undefined);
  const media = result && resultMedia(result, mediaType, schemas);
  if (media && (media.length > 0 || !spec.mediaType)) return media;

  const schema = type && schemas.ofType(type);
  if (mediaType === undefined) return usualMedia(schema ?? {}, type === Date);
  // The body is text. The type is that of each event's data, for which OpenAPI 3.1 has no place.
  if (mediaType.startsWith(EVENTS)) return [{ type: mediaType, schema: { type: 'string' }, eventData: schema }];
  return [{ type: mediaType, schema: schema ?? anyValueOf(mediaType) }];
}

function nameOf(status: string): string {
  return STATUS_CODES[status] ?? (status === 'default' ? 'Any other error' : `Status ${status}`);
}
