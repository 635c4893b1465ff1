import type { AppPlan } from '@tramline/http';
import type { Security } from '../decorators/security';
import { Components } from '../schema/components';
import { SchemaWriter } from '../schema/schema-writer';
import { endpointsOf } from './endpoints';
import { operationIds } from './operation-ids';
import { parameterObjects } from './parameters';
import { requestBodyObject } from './request-body';
import { responsesObject } from './responses';
import { SecuritySchemes } from './security-schemes';
import { tagObjects, wordsOf } from './words';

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
  const { types, unknownFields } = plan.settings;
  const inputs = new SchemaWriter(components, 'input', types, unknownFields === 'reject');
  const outputs = new SchemaWriter(components, 'output', types);
  const schemes = new SecuritySchemes(security);
  const endpoints = endpointsOf(plan);
  const ids = operationIds(endpoints, types);

  const paths: Record<string, Record<string, object>> = {};
  for (const endpoint of endpoints) {
    const parameters = parameterObjects(endpoint, inputs);
    (paths[endpoint.path] ??= {})[endpoint.verb] = {
      operationId: ids.get(endpoint),
      ...wordsOf(endpoint, types),
      security: schemes.of(endpoint.candidates.map((candidate) => candidate.plan)),
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody: requestBodyObject(endpoint, inputs),
      responses: responsesObject(endpoint, outputs, (route) => schemes.protects(route)),
    };
  }

  const document = {
    openapi: '3.1.0',
    info: { title, version, description },
    servers,
    tags: tagObjects(endpoints, types),
    paths,
    components: { schemas: components.finish(), securitySchemes: schemes.finish() },
  };
  // This gives the references their final names, and drops what is undefined.
  return JSON.parse(JSON.stringify(document));
}
