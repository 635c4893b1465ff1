import type { AppPlan, Route } from '@tramline/http';
import { DEPRECATED, OPERATION, TAGS } from '../decorators/operation';
import type { Security } from '../decorators/security';
import { Components } from '../schema/components';
import { distinct } from '../schema/json-schema';
import { SchemaWriter } from '../schema/schema-writer';
import { endpointsOf, type Endpoint } from './endpoints';
import { operationIds } from './operation-ids';
import { parameterObjects } from './parameters';
import { requestBodyObject } from './request-body';
import { responsesObject } from './responses';
import { SecuritySchemes } from './security-schemes';

/** What a document says of the API as a whole. */
export interface DocumentOptions {
  /** The API's name, as plain text. */
  title: string;
  /** The API's version, such as `'1.0.0'`. */
  version: string;
  /** Markdown. */
  description?: string;
  /** What comes before the paths, which already have the app's prefix. Default: the host that serves the document. */
  servers?: readonly { url: string; description?: string }[];
  /** What `@ApiSecurity` takes, for the routes that have none. */
  security?: Security;
}

/** The OpenAPI 3.1 document of a plan, as plain JSON data. */
export function buildDocument(
  plan: AppPlan,
  { title, version, description, servers, security }: DocumentOptions,
): object {
  const components = new Components();
  const inputs = new SchemaWriter(components, 'input', plan.settings.unknownFields === 'reject');
  const schemes = new SecuritySchemes(security);
  const endpoints = endpointsOf(plan);
  const ids = operationIds(endpoints);

  const paths: Record<string, Record<string, object>> = {};
  for (const endpoint of endpoints) {
    const parameters = parameterObjects(endpoint, inputs);
    (paths[endpoint.path] ??= {})[endpoint.verb] = {
      operationId: ids.get(endpoint),
      ...wordsOf(endpoint),
      security: schemes.of(endpoint.candidates.map((candidate) => candidate.plan)),
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody: requestBodyObject(endpoint, inputs),
      responses: responsesObject(endpoint, components, (route) => schemes.protects(route)),
    };
  }

  const document = {
    openapi: '3.1.0',
    info: { title, version, description },
    servers,
    paths,
    components: { schemas: components.finish(), securitySchemes: schemes.finish() },
  };
  // This gives the references their final names, and drops what is undefined.
  return JSON.parse(JSON.stringify(document));
}

/** What the doc decorators say of an operation. */
function wordsOf({ candidates }: Endpoint): object {
  const routes = candidates.map(({ plan }) => plan.route);
  const notes = routes.map((route) => route.meta(OPERATION) ?? {});
  const tags = distinct(routes.flatMap(tagsOf));
  return {
    tags: tags.length > 0 ? tags : undefined,
    summary: distinct(notes.flatMap(({ summary }) => summary ?? [])).join(' / ') || undefined,
    description: distinct(notes.flatMap(({ description }) => description ?? [])).join('\n\n') || undefined,
    deprecated: routes.every((route) => route.meta(OPERATION)?.deprecated ?? route.meta(DEPRECATED)) || undefined,
  };
}

function tagsOf(route: Route): readonly string[] {
  const name = route.controller?.name.replace(/(?<=.)Controller$/, '');
  return route.meta(TAGS) ?? (name ? [name] : []);
}
