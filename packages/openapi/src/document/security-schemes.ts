import type { RoutePlan } from '@tramline/http';
import { isDeepStrictEqual } from 'node:util';
import { requirementsOf, type Requirement, type Security, type SecurityScheme } from '../decorators/security';
import { distinct } from '../schema/json-schema';
import { componentName, Names } from '../schema/names';
import { waysInto } from './route-security';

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
    return waysInto(plan, this.#usual).some((way) => way.some(({ scheme }) => scheme));
  }

  /** The `security` of an operation that these routes answer. */
  of(plans: readonly RoutePlan[]): object[] | undefined {
    if (!plans.some((plan) => this.protects(plan))) return undefined;
    return distinct(plans.flatMap((plan) => waysInto(plan, this.#usual)).map((way) => this.#requirementObject(way)));
  }

  finish(): Record<string, SecurityScheme> | undefined {
    return this.#byName.size > 0 ? Object.fromEntries(this.#byName) : undefined;
  }

  #requirementObject(way: readonly Requirement[]): object {
    const scopesByName = new Map<string, readonly string[]>();
    for (const { scheme, scopes } of way) {
      const name = scheme && this.#nameOf(scheme);
      if (name) scopesByName.set(name, distinct([...(scopesByName.get(name) ?? []), ...scopes]));
    }
    return Object.fromEntries(scopesByName);
  }

  #nameOf(scheme: SecurityScheme): string {
    for (const [name, known] of this.#byName) if (isDeepStrictEqual(known, scheme)) return name;
    const wanted = scheme.type === 'http' ? scheme.scheme : scheme.type === 'apiKey' ? scheme.name : scheme.type;
    const name = this.#names.claim(componentName(wanted ?? '', scheme.type));
    this.#byName.set(name, scheme);
    return name;
  }
}
