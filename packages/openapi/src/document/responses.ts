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

type Answer = Omit<ApiResponseOptions, 'status'> & { readonly status: string };

const isSuccess = ({ status }: Answer): boolean => /^[123]/.test(status);
const isBodiless = ({ status }: Answer): boolean => /^(1|204|205|304)/.test(status);

/** The verbs whose handlers often return nothing. The compiler records `void` as it does a type that is left out. */
const OFTEN_EMPTY = ['put', 'patch', 'delete'];
const EVENTS = 'text/event-stream';

/** The Responses Object of an operation. */
export function responsesObject(
  { verb, candidates }: Endpoint,
  components: Components,
  needsCredentials: (plan: RoutePlan) => boolean,
): object {
  const answers = candidates.flatMap(({ plan }) =>
    answersOf(plan, verb, needsCredentials(plan)).map((answer) => ({
      ...answer,
      media: verb === 'head' ? [] : mediaOf(answer, plan, components),
    })),
  );
  const responses = distinct(answers.map(({ status }) => status).sort()).map((status) => {
    const same = answers.filter((answer) => answer.status === status);
    const description = distinct(same.flatMap((answer) => answer.description ?? [])).join('\n\n') || nameOf(status);
    return [status, { description, content: contentOf(same.flatMap(({ media }) => media)) }];
  });
  return Object.fromEntries(responses);
}

/** Whether nothing tells what the handler responds with when it succeeds. */
export function isResultUnknown(plan: RoutePlan): boolean {
  const usual = String(plan.status ?? 200);
  const declared = declaredResponses(plan.route).map((each) => ({ ...each, status: String(each.status ?? usual) }));
  const successes: Answer[] = declared.some(isSuccess) ? declared.filter(isSuccess) : [{ status: usual }];
  const isTold = (answer: Answer): boolean =>
    Boolean(answer.type ?? answer.mediaType) || isBodiless(answer) || answer.status.startsWith('3');
  return !successes.some(isTold) && !resultOf(plan) && headerType(plan) === undefined;
}

/** What the route declares, and then what its plan shows and it has not declared. */
function answersOf(plan: RoutePlan, verb: string, needsCredentials: boolean): Answer[] {
  const usual = plan.status ?? 200;
  const declared = declaredResponses(plan.route).map((each) => ({ ...each, status: String(each.status ?? usual) }));
  const has = (status: number | string): boolean => declared.some((answer) => answer.status === String(status));

  const implied: (number | string)[] = [];
  if (plan.status !== undefined || !declared.some(isSuccess)) implied.push(usual);
  if (OFTEN_EMPTY.includes(verb) && plan.status === undefined && isResultUnknown(plan)) implied.push(204);
  // A type for a whole range of errors means that a filter has given them another form.
  const isRewritten = declared.some(({ status, type }) => type && (status === 'default' || status === '4XX'));
  if (!isRewritten) implied.push(...refusalsOf(plan, needsCredentials));
  implied.push('default');

  const answers: Answer[] = [
    ...declared,
    ...implied.filter((each) => !has(each)).map((each) => ({ status: `${each}` })),
  ];
  return answers.map((answer) => {
    if (answer.type || answer.mediaType) return answer;
    if (answer.status === String(usual)) return { ...answer, ...resultOf(plan) };
    const wider = isSuccess(answer) ? undefined : widerThan(answer, declared);
    return { ...answer, type: wider?.type, mediaType: wider?.mediaType };
  });
}

/** The declared response whose range holds this one's status. */
function widerThan({ status }: Answer, declared: readonly Answer[]): Answer | undefined {
  const typed = (range: string): Answer | undefined => declared.find((each) => each.type && each.status === range);
  return typed(`${status[0]}XX`) ?? typed('default');
}

function mediaOf(answer: Answer, plan: RoutePlan, components: Components): Media[] {
  const { status, type } = answer;
  if (isBodiless(answer)) return [];
  if (!type && !answer.mediaType) {
    if (!isSuccess(answer)) return [problemMedia(components)];
    if (status.startsWith('3')) return [];
  }
  const schema = type && new SchemaWriter(components, 'output').ofType(type);
  const mediaType = answer.mediaType ?? (isSuccess(answer) ? headerType(plan) : undefined);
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
