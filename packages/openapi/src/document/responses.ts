import type { RoutePlan } from '@tramline/http';
import { STATUS_CODES } from 'node:http';
import { declaredResponses, type ApiResponseOptions } from '../decorators/response';
import { resolved, type Components } from '../schema/components';
import { distinct, type JsonSchema } from '../schema/json-schema';
import { SchemaWriter } from '../schema/schema-writer';
import { contentOf, type Media } from './content';
import type { Endpoint } from './endpoints';
import { problemMedia, refusalsOf } from './problems';
import { BYTES } from './request-body';
import { resultTypeOf } from './result-type';

type Answer = Omit<ApiResponseOptions, 'status'> & { readonly status: string };

const isSuccess = ({ status }: Answer): boolean => /^[123]/.test(status);

/** The Responses Object of an operation. */
export function responsesObject(
  { verb, candidates }: Endpoint,
  components: Components,
  needsCredentials: (plan: RoutePlan) => boolean,
): object {
  const answers = candidates.flatMap(({ plan }) =>
    answersOf(plan, needsCredentials(plan)).map((answer) => ({
      ...answer,
      media: verb === 'head' ? undefined : mediaOf(answer, plan, components),
    })),
  );
  const responses = distinct(answers.map(({ status }) => status).sort()).map((status) => {
    const same = answers.filter((answer) => answer.status === status);
    const description = distinct(same.flatMap((answer) => answer.description ?? [])).join('\n\n') || nameOf(status);
    return [status, { description, content: contentOf(same.flatMap(({ media }) => media ?? [])) }];
  });
  return Object.fromEntries(responses);
}

/** What the route declares, and then what its plan shows and it has not declared. */
function answersOf(plan: RoutePlan, needsCredentials: boolean): Answer[] {
  const usual = plan.status ?? 200;
  const declared = declaredResponses(plan.route).map((each) => ({ ...each, status: String(each.status ?? usual) }));
  const has = (status: number | string): boolean => declared.some((answer) => answer.status === String(status));

  const implied: (number | string)[] = [];
  if (plan.status !== undefined || !declared.some(isSuccess)) implied.push(usual);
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
    if (answer.status === String(usual)) return { ...answer, type: resultTypeOf(plan) };
    const wider = isSuccess(answer) ? undefined : widerThan(answer, declared);
    return { ...answer, type: wider?.type, mediaType: wider?.mediaType };
  });
}

/** The declared answer whose range holds this one's status. */
function widerThan({ status }: Answer, declared: readonly Answer[]): Answer | undefined {
  const typed = (range: string): Answer | undefined => declared.find((each) => each.type && each.status === range);
  return typed(`${status[0]}XX`) ?? typed('default');
}

function mediaOf(answer: Answer, plan: RoutePlan, components: Components): Media | undefined {
  const { status, type } = answer;
  if (!type && !answer.mediaType) {
    if (!isSuccess(answer)) return problemMedia(components);
    if (/^(1|3|204|205)/.test(status)) return undefined;
  }
  const schema = type && new SchemaWriter(components, 'output').ofType(type);
  const mediaType = answer.mediaType ?? (isSuccess(answer) ? headerType(plan) : undefined) ?? usualType(schema);
  return { type: mediaType, schema: schema ?? anyValueOf(mediaType) };
}

function headerType({ headers }: RoutePlan): string | undefined {
  const [, value] = headers.findLast(([name]) => name.toLowerCase() === 'content-type') ?? [];
  return value?.toString().replace(/\s*;.*/, '');
}

/** A string is sent as text. A Date is one only once it is JSON. */
function usualType(schema: JsonSchema = {}): string {
  const { type, format } = resolved(schema);
  return type === 'string' && format !== 'date-time' ? 'text/plain' : 'application/json';
}

function anyValueOf(mediaType: string): JsonSchema {
  if (/[/+]json\b/.test(mediaType)) return {};
  return mediaType.startsWith('text/') ? { type: 'string' } : BYTES;
}

function nameOf(status: string): string {
  return STATUS_CODES[status] ?? (status === 'default' ? 'Any other error' : `Status ${status}`);
}
