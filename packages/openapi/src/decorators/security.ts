import { applyDecorators, createListMetadata, type MetadataDecorator } from '@tramline/http';

interface OAuthFlow {
  authorizationUrl?: string;
  tokenUrl?: string;
  refreshUrl?: string;
  scopes: Readonly<Record<string, string>>;
}

/** How a client proves who it is: OpenAPI's Security Scheme Object. */
export type SecurityScheme = { description?: string } & (
  | { type: 'http'; scheme: string; bearerFormat?: string }
  | { type: 'apiKey'; in: 'header' | 'query' | 'cookie'; name: string }
  | {
      type: 'oauth2';
      flows: Partial<Record<'implicit' | 'password' | 'clientCredentials' | 'authorizationCode', OAuthFlow>>;
    }
  | { type: 'openIdConnect'; openIdConnectUrl: string }
  | { type: 'mutualTLS' }
);

type Credential = SecurityScheme | 'bearer' | 'basic' | 'none';

/** One way to authenticate, or a list of ways of which any one is enough. */
export type Security = Credential | readonly Credential[];

/** One way to authenticate. Without a scheme, no credentials are needed. */
export interface Requirement {
  readonly scheme: SecurityScheme | undefined;
  readonly scopes: readonly string[];
}

export const SECURITY = createListMetadata<Requirement>('ApiSecurity');

/** It decorates a class or a method, or is called with a function, which it gives back. */
type SecurityDecorator = (<Step extends (...args: never[]) => unknown>(step: Step) => Step) & MetadataDecorator;

/**
 * Says which credentials routes take. On a guard or on middleware, it holds for the routes that run that step. It only
 * describes: the step does the checking.
 *
 * @example
 * // @ApiSecurity('bearer')
 * // @ApiSecurity({ type: 'apiKey', in: 'header', name: 'X-Api-Key' })
 * // Where signing in is optional: @ApiSecurity(['bearer', 'none'])
 * const signedIn = ApiSecurity('bearer')(function signedIn(ctx: Context) {
 *   return ctx.req.get('authorization') !== undefined;
 * });
 */
export function ApiSecurity(security: Security, scopes: readonly string[] = []): SecurityDecorator {
  if (!isSecurity(security)) throw new TypeError(`@ApiSecurity takes ${SECURITY_FORMS}.`);
  return applyDecorators(SECURITY(requirementsOf(security, scopes))) as MetadataDecorator as SecurityDecorator;
}

export const SECURITY_FORMS = "'bearer', 'basic', 'none', a scheme such as { type: 'apiKey', in, name }, or a list";

export function isSecurity(value: unknown): value is Security {
  return [value].flat().every((each) => {
    if (typeof each === 'string') return ['bearer', 'basic', 'none'].includes(each);
    return typeof (each as Partial<SecurityScheme> | undefined)?.type === 'string';
  });
}

export function requirementsOf(security: Security, scopes: readonly string[] = []): Requirement[] {
  return [security].flat().map((each) => {
    if (each === 'none') return { scheme: undefined, scopes };
    return { scheme: typeof each === 'string' ? { type: 'http', scheme: each } : each, scopes };
  });
}
