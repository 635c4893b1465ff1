import type { RoutePlan } from '@tramline/http';
import type { Components } from '../schema/components';
import type { JsonSchema } from '../schema/json-schema';
import type { Media } from './content';
import { parametersOf } from './endpoints';

const ISSUE: JsonSchema = {
  type: 'object',
  properties: {
    in: { type: 'string', enum: ['path', 'query', 'header', 'cookie', 'body'] },
    path: { type: 'string', description: 'The field. Empty for the whole body.', examples: ['lines[1].sku'] },
    message: { type: 'string' },
  },
  required: ['in', 'path', 'message'],
};

const PROBLEM: JsonSchema = {
  type: 'object',
  description: 'An error, in the form of RFC 9457.',
  properties: {
    type: { type: 'string', examples: ['about:blank'] },
    title: { type: 'string', description: 'The name of the status.' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    errors: { type: 'array', description: 'What is wrong with the input.', items: ISSUE },
    requestId: { type: 'string', description: "For a status of 500 or more: the request's id in the log." },
  },
  required: ['type', 'title', 'status'],
  // An HttpError's extensions are further members.
  additionalProperties: true,
};

/** The body of an error that no filter has rewritten. */
export function problemMedia(components: Components): Media {
  const schema = components.refer({ source: [PROBLEM], name: 'Problem' }, 'output', () => PROBLEM);
  return { type: 'application/problem+json', schema };
}

/** The refusals that a route's plan makes possible, whatever its handler does. */
export function refusalsOf(plan: RoutePlan, needsCredentials: boolean): number[] {
  const sources = parametersOf(plan).map(({ source }) => source);
  const takes = (...wanted: (typeof sources)[number][]): boolean => wanted.some((source) => sources.includes(source));
  const applies = {
    400: takes('path', 'query', 'header', 'cookie', 'body', 'upload') || plan.resolvers.some(({ value }) => value),
    401: needsCredentials,
    403: plan.guards.length > 0,
    404: plan.resolvers.length > 0,
    413: takes('body', 'raw-body', 'upload'),
    415: takes('body', 'upload'),
  };
  return Object.entries(applies).flatMap(([status, does]) => (does ? Number(status) : []));
}
