import { applyDecorators, createMetadata } from 'tramline';
import { ApiSecurity, type SecurityScheme } from 'tramline/openapi';

type Level = 'optional' | 'open';

export const TOKEN_SCHEME: SecurityScheme = {
  type: 'apiKey',
  in: 'header',
  name: 'Authorization',
  description: 'The word Token, a space, and the token that logging in gives.',
};

export const AccessLevel = createMetadata<Level>('access');

/**
 * Loosens a route, for the guard and for the docs alike. An `optional` one checks a token if there is one, and an
 * `open` one never looks.
 */
export function Access(level: Level): MethodDecorator {
  return applyDecorators(AccessLevel(level), ApiSecurity(level === 'open' ? 'none' : [TOKEN_SCHEME, 'none']));
}
