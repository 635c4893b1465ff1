import type { Place } from '../problems/problem-report';
import type { Scope } from './provider';
import type { Recipe } from './recipe';
import { Token, type InjectionToken } from './token';

/** A provider of another framework's container. That container starts and stops what it gives. */
export interface OuterProvider {
  readonly scope: Scope;
  /** What `get` is given, in order. */
  readonly inject?: readonly InjectionToken[];
  /** It may be async. */
  get(...dependencies: never[]): unknown;
}

/** Finds a provider in another framework's container, by a class, a string or a symbol. */
export type OuterLookUp = (token: unknown) => OuterProvider | undefined;

/** The container of the framework that an app runs in. It is asked for what the app's own lists do not provide. */
export class OuterContainer {
  readonly #lookUp: OuterLookUp;
  readonly #tokens = new Map<string | symbol, Token<unknown>>();
  readonly #names = new Map<InjectionToken, string | symbol>();
  readonly #recipes = new Map<InjectionToken, Recipe | undefined>();

  constructor(lookUp: OuterLookUp) {
    this.#lookUp = lookUp;
  }

  /** The token that stands for a string or a symbol. Any other value stays as it is. */
  tokenFor(given: unknown): unknown {
    if (typeof given !== 'string' && typeof given !== 'symbol') return given;
    let token = this.#tokens.get(given);
    if (!token) {
      this.#tokens.set(given, (token = new Token(String(given))));
      this.#names.set(token, given);
    }
    return token;
  }

  /** A `token()` stands for the string that is its name. */
  recipeOf(token: InjectionToken, place: Place): Recipe | undefined {
    if (this.#recipes.has(token)) return this.#recipes.get(token);
    const provider = this.#lookUp(typeof token === 'function' ? token : (this.#names.get(token) ?? token.name));
    const recipe: Recipe | undefined = provider && {
      kind: 'factory',
      name: token.name,
      source: provider,
      provides: token,
      scope: provider.scope,
      isBorrowed: true,
      dependencies: (provider.inject ?? []).map((each) => ({
        token: each,
        origin: 'explicit',
        optional: false,
        place,
      })),
      place,
      create: (args) => provider.get(...(args as never[])),
    };
    this.#recipes.set(token, recipe);
    return recipe;
  }
}
