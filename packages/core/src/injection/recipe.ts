import { lineage, type Class } from '../metadata/class';
import { describeValue } from '../problems/describe-value';
import { injectionProblems } from '../problems/injection-problems';
import type { Place, ProblemReport } from '../problems/problem-report';
import { injectables } from './decorators';
import { constructorDependencies, type Dependency } from './dependencies';
import { SCOPES, type Scope } from './provider';
import { isToken, type InjectionToken } from './token';

/** A provider in one uniform shape, whichever way it was written. */
export interface Recipe {
  readonly kind: 'class' | 'factory' | 'value' | 'alias';
  readonly name: string;
  /** The object that the user wrote. It keeps a singleton's identity from one compilation to the next. */
  readonly source: object;
  readonly type?: Class;
  readonly scope: Scope | undefined;
  readonly dependencies: readonly Dependency[];
  readonly place: Place;
  create(args: unknown[]): unknown;
}

export function classRecipe(type: Class, listedAt: Place): Recipe {
  return {
    kind: 'class',
    name: type.name,
    source: type,
    type,
    scope: declaredScope(type),
    dependencies: constructorDependencies(type),
    place: { where: type.name, position: injectables.read(type)?.position ?? listedAt.position },
    create: (args) => new type(...(args as never[])),
  };
}

/** The scope that a class or its nearest ancestor has declared. */
export function declaredScope(token: InjectionToken): Scope | undefined {
  if (typeof token !== 'function') return undefined;
  return lineage(token as Class)
    .map((each) => injectables.read(each)?.scope)
    .findLast(Boolean);
}

/** Reads a `providers` or `overrides` list, reporting the entries that are not providers. */
export function readProviders(list: readonly unknown[], at: Place, report: ProblemReport): Map<InjectionToken, Recipe> {
  const recipes = new Map<InjectionToken, Recipe>();
  list.forEach((provider, index) => {
    const place = { where: `${at.where}[${index}]`, position: at.position };
    const fault = typeof provider === 'function' ? undefined : faultOf(provider);
    if (fault) return report.add(injectionProblems.BAD_PROVIDER(describeValue(provider), fault), place);

    const provided = typeof provider === 'function' ? (provider as Class) : (provider as Written).provide;
    const recipe =
      typeof provider === 'function' ? classRecipe(provider as Class, place) : recipeOf(provider as Written, place);
    const earlier = recipes.get(provided);
    if (earlier && earlier.source !== provider) report.add(injectionProblems.DUPLICATE_PROVIDER(provided.name), place);
    recipes.set(provided, recipe);
  });
  return recipes;
}

interface Written {
  provide: InjectionToken;
  useValue?: unknown;
  useClass?: Class;
  useExisting?: InjectionToken;
  useFactory?: (...args: unknown[]) => unknown;
  inject?: readonly unknown[];
  scope?: Scope;
}

const WAYS = ['useValue', 'useClass', 'useExisting', 'useFactory'] as const;
const KEYS: readonly string[] = ['provide', 'inject', 'scope', ...WAYS];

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
  if (written.scope !== undefined && !SCOPES.includes(written.scope)) return `scope must be ${SCOPES.join(', ')}`;
  return undefined;
}

function recipeOf(written: Written, listedAt: Place): Recipe {
  const { provide, useClass, useExisting, useFactory, useValue, inject = [], scope } = written;
  if (useClass) {
    const recipe = classRecipe(useClass, listedAt);
    return { ...recipe, source: written, scope: scope ?? recipe.scope };
  }
  const place = { where: `${listedAt.where} (${provide.name})`, position: listedAt.position };
  const needs = (token: unknown): Dependency => ({ token, origin: 'explicit', optional: false, place });
  const common = { name: provide.name, source: written, scope, place };
  if (useFactory) {
    return { ...common, kind: 'factory', dependencies: inject.map(needs), create: (args) => useFactory(...args) };
  }
  if (useExisting) return { ...common, kind: 'alias', dependencies: [needs(useExisting)], create: ([value]) => value };
  return { ...common, kind: 'value', dependencies: [], create: () => useValue };
}
