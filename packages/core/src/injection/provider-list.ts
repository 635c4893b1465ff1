import type { Class } from '../metadata/class';
import { describeValue } from '../problems/describe-value';
import { injectionProblems, injectionWarnings } from '../problems/injection-problems';
import { nestProblems } from '../problems/nest-problems';
import type { Finding, Place, ProblemReport } from '../problems/problem-report';
import type { Dependency } from './dependencies';
import type { KnownTypes } from './known-types';
import { nestAppProvider } from './nest-leftovers';
import { SCOPES, type Scope } from './provider';
import { classRecipe, listRecipe, type Recipe } from './recipe';
import { isToken, type InjectionToken } from './token';

export type Recipes = ReadonlyMap<InjectionToken, Recipe>;

/** Reads a `providers` or `overrides` list, reporting the entries that are not providers. */
export function readProviders(
  list: readonly unknown[],
  at: Place,
  report: ProblemReport,
  types: KnownTypes | undefined,
): Map<InjectionToken, Recipe> {
  const recipes = new Map<InjectionToken, Recipe>();
  list.forEach((provider, index) => {
    const place = { where: `${at.where}[${index}]`, position: at.position };
    const leftover = nestAppProvider(provider);
    if (leftover) return report.add(nestProblems.NEST_DECORATOR(...leftover), place);
    if (isPlugin(provider)) return report.add(misplacedPlugin(provider), place);
    const fault = typeof provider === 'function' ? undefined : faultOf(provider);
    if (fault) return report.add(injectionProblems.BAD_PROVIDER(describeValue(provider), fault), place);

    const provided = typeof provider === 'function' ? (provider as Class) : (provider as Written).provide;
    const recipe =
      typeof provider === 'function'
        ? classRecipe(provider as Class, place, types)
        : recipeOf(provider as Written, place, types);
    const added =
      (provider as Written).multi === true && typeof provider !== 'function' ? listRecipe(provided, [recipe]) : recipe;
    const earlier = recipes.get(provided);
    if (earlier && isRival(earlier, added)) report.add(injectionProblems.DUPLICATE_PROVIDER(provided.name), place);
    recipes.set(provided, combine(provided, earlier, added, report));
  });
  return recipes;
}

/** The providers of the plugins, in order, and then the app's. Lists add up, and the app's replace any other. */
export function mergeProviders(plugins: readonly Recipes[], own: Recipes, report: ProblemReport): Recipes {
  const merged = new Map<InjectionToken, Recipe>();
  for (const recipes of [...plugins, own]) {
    for (const [token, recipe] of recipes) {
      const earlier = merged.get(token);
      if (earlier && !own.has(token) && isRival(earlier, recipe)) {
        report.add(injectionProblems.PLUGINS_CONFLICT(token.name, earlier.place.where), recipe.place);
      }
      if (earlier && earlier.source !== token && recipe.source === token && recipes === own) {
        report.warn(injectionWarnings.PLUGIN_PROVIDER_REPLACED(token.name, earlier.place.where), recipe.place);
      }
      merged.set(token, combine(token, earlier, recipe, report));
    }
  }
  return merged;
}

/** A later list is added to an earlier one. Any other recipe takes the earlier one's place. */
export function combine(
  token: InjectionToken,
  earlier: Recipe | undefined,
  later: Recipe,
  report: ProblemReport,
): Recipe {
  if (earlier?.members && later.members) return listRecipe(token, [...earlier.members, ...later.members]);
  if (earlier && earlier.kind !== later.kind && (earlier.members || later.members)) {
    report.add(injectionProblems.MIXED_MULTI(token.name, earlier.place.where), later.place);
  }
  return later;
}

/** Whether two different providers each claim to be the only one. */
function isRival(earlier: Recipe, later: Recipe): boolean {
  return !earlier.members && !later.members && earlier.source !== later.source;
}

interface WrittenPlugin {
  readonly kind: 'plugin';
  readonly options?: { readonly name?: unknown };
}

function isPlugin(provider: unknown): provider is WrittenPlugin {
  return typeof provider === 'object' && (provider as WrittenPlugin | null)?.kind === 'plugin';
}

function misplacedPlugin({ options }: WrittenPlugin): Finding {
  return injectionProblems.BAD_PROVIDER(
    describeValue(options?.name),
    'it is a plugin',
    'Put it in the plugins of the app, or of another plugin.',
  );
}

interface Written {
  provide: InjectionToken;
  useValue?: unknown;
  useClass?: Class;
  useExisting?: InjectionToken;
  useFactory?: (...args: unknown[]) => unknown;
  inject?: readonly unknown[];
  scope?: Scope;
  multi?: boolean;
}

const WAYS = ['useValue', 'useClass', 'useExisting', 'useFactory'] as const;
const KEYS: readonly string[] = ['provide', 'inject', 'scope', 'multi', ...WAYS];

function faultOf(provider: unknown): string | undefined {
  if (typeof provider !== 'object' || provider === null) return 'it is neither a class nor an object';
  const written = provider as Written;
  if (!isToken(written.provide)) return `provide is ${describeValue(written.provide)}, not a class or a token()`;
  const unknownKey = Object.keys(written).find((key) => !KEYS.includes(key));
  if (unknownKey) return `it has the unknown key ${unknownKey}`;
  const [way, secondWay] = WAYS.filter((each) => each in written);
  if (!way) return 'it does not say how to make the value';
  if (secondWay) return `it has both ${way} and ${secondWay}`;
  if (written[way] === undefined) return `${way} is undefined`;
  if ((way === 'useClass' || way === 'useFactory') && typeof written[way] !== 'function') {
    return `${way} is ${describeValue(written[way])}`;
  }
  if (written.inject !== undefined && (way !== 'useFactory' || !Array.isArray(written.inject))) {
    return 'inject must be a list, and goes with useFactory only';
  }
  const [needed, listed] = [written.useFactory?.length ?? 0, written.inject?.length ?? 0];
  if (needed > listed) return `its factory takes ${needed} arguments and inject lists ${listed}`;
  if (written.multi !== undefined && typeof written.multi !== 'boolean') return 'multi must be true or false';
  if (written.scope !== undefined && !SCOPES.includes(written.scope)) return `scope must be ${SCOPES.join(', ')}`;
  return undefined;
}

function recipeOf(written: Written, listedAt: Place, types: KnownTypes | undefined): Recipe {
  const { provide, useClass, useExisting, useFactory, useValue, inject = [], scope } = written;
  if (useClass) {
    const recipe = classRecipe(useClass, listedAt, types);
    return { ...recipe, source: written, provides: provide, scope: scope ?? recipe.scope };
  }
  const place = { where: `${listedAt.where} (${provide.name})`, position: listedAt.position };
  const needs = (token: unknown): Dependency => ({ token, origin: 'explicit', optional: false, place });
  const common = { name: provide.name, source: written, provides: provide, scope, place };
  if (useFactory) {
    return {
      ...common,
      kind: 'factory',
      dependencies: inject.map(needs),
      create: (args) => useFactory(...args),
    };
  }
  if (useExisting) return { ...common, kind: 'alias', dependencies: [needs(useExisting)], create: ([value]) => value };
  return { ...common, kind: 'value', dependencies: [], create: () => useValue };
}
