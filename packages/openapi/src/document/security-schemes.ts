import type { RoutePlan } from '@tramline/http';
import { isDeepStrictEqual } from 'node:util';
import { requirementsOf, SECURITY, type Requirement, type Security, type SecurityScheme } from '../decorators/security';
import { distinct } from '../schema/json-schema';
import { componentName, Names } from '../schema/names';

const OPEN: readonly Requirement[] = requirementsOf('none');

/** Names the security schemes of one document as its operations use them. */
export class SecuritySchemes {
  readonly #byName = new Map<string, SecurityScheme>();
  readonly #names = new Names();
  readonly #usual: readonly Requirement[];

  /** `usual` holds for the routes that say nothing. */
  constructor(usual: Security = 'none') {
    this.#usual = requirementsOf(usual);
  }

  /** Whether the route takes credentials, and so may refuse them. */
  protects(plan: RoutePlan): boolean {
    return this.#requirementsOf(plan).some(({ scheme }) => scheme);
  }

  /** The `security` of an operation that these routes answer. */
  of(plans: readonly RoutePlan[]): object[] | undefined {
    if (!plans.some((plan) => this.protects(plan))) return undefined;
    const requirements = plans.flatMap((plan) => this.#requirementsOf(plan));
    return distinct(requirements.map(({ scheme, scopes }) => (scheme ? { [this.#nameOf(scheme)]: scopes } : {})));
  }

  finish(): Record<string, SecurityScheme> | undefined {
    return this.#byName.size > 0 ? Object.fromEntries(this.#byName) : undefined;
  }

  #requirementsOf({ route }: RoutePlan): readonly Requirement[] {
    const requirements = route.meta(SECURITY) ?? this.#usual;
    return requirements.length > 0 ? requirements : OPEN;
  }

  #nameOf(scheme: SecurityScheme): string {
    for (const [name, known] of this.#byName) if (isDeepStrictEqual(known, scheme)) return name;
    const wanted = scheme.type === 'http' ? scheme.scheme : scheme.type === 'apiKey' ? scheme.name : scheme.type;
    const name = this.#names.claim(componentName(wanted ?? '', scheme.type));
    this.#byName.set(name, scheme);
    return name;
  }
}
