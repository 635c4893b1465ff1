// Finds what NestJS's decorators have left on a provider. They write reflect-metadata under fixed keys.
import { lineage, type Class } from '../metadata/class';
import { nestProblems, nestWarnings } from '../problems/nest-problems';
import type { Place, ProblemReport } from '../problems/problem-report';
import type { Container } from './container';
import type { Dependency } from './dependencies';
import type { Scope } from './provider';
import type { ProviderNode } from './provider-node';
import type { Recipe } from './recipe';

const NEST_TRANSIENT = 1;
const NEST_REQUEST = 2;

const HOOKS = {
  onModuleInit: 'onStart',
  onApplicationBootstrap: 'onStart',
  onModuleDestroy: 'onStop',
  beforeApplicationShutdown: 'onStop',
  onApplicationShutdown: 'onStop',
};

const useOurs = (name: string): string => `Import ${name} from 'tramline'.`;

/** Nest's tokens for app-level steps, and what takes their place. */
const APP_TOKENS = new Map<unknown, string>([
  ['APP_GUARD', "List the guard in the app's guards option. Among the providers it guards nothing."],
  ['APP_INTERCEPTOR', "List it in the app's interceptors option."],
  ['APP_FILTER', "List it in the app's filters option."],
  ['APP_PIPE', 'Remove it: validation is always on.'],
]);

/** Nest's own services, by the name of their class. */
const SERVICES = new Map([
  ['Reflector', 'Make the decorator with createMetadata, and read it with ctx.route.meta().'],
  ['ModuleRef', 'Use ctx.resolve() or app.resolve().'],
  ['DiscoveryService', 'Inject Discovery.'],
]);

type Leftover = readonly [what: string, fix: string];

/** Why nothing provides a class, if the reason is that it was written for Nest. */
export function nestInjectable(type: { readonly name: string }): Leftover | undefined {
  const fix = SERVICES.get(type.name);
  if (fix) return [type.name, fix];
  return Reflect.hasOwnMetadata('__injectable__', type)
    ? [`The @Injectable() on ${type.name}`, useOurs('Injectable')]
    : undefined;
}

/** For an entry of `providers` that has one of Nest's tokens, such as `APP_GUARD`. */
export function nestAppProvider(provider: unknown): Leftover | undefined {
  const token = (provider as { provide?: unknown } | null | undefined)?.provide;
  const fix = APP_TOKENS.get(token);
  return fix === undefined ? undefined : [String(token), fix];
}

/** For a scope that is a member of Nest's `Scope`, which is a number. */
export function nestScope(scope: unknown): Leftover | undefined {
  const name = typeof scope === 'number' ? ['singleton', 'transient', 'request'][scope] : undefined;
  return name === undefined ? undefined : ['The enum Scope', `Write scope: '${name}'.`];
}

/** In an app that runs in Nest, its `@Inject`, `@InjectRepository` and `@Optional` say what a class is given. */
export function withNestInjections(recipe: Recipe): Recipe {
  const { type, place, properties: own = [] } = recipe;
  if (!type) return recipe;
  const read = <Item>(key: string): Item[] => (Reflect.getMetadata(key, type) ?? []) as Item[];
  const parameterCount = recipe.dependencies.length - own.length;
  // A subclass with a constructor of its own does not take over the decorators of its parent's.
  const declaring = lineage(type).findLast(
    (each) => Reflect.hasOwnMetadata('design:paramtypes', each) || Reflect.hasOwnMetadata('self:paramtypes', each),
  );
  const readOwn = <Item>(key: string): Item[] =>
    ((declaring && Reflect.getOwnMetadata(key, declaring)) ?? []) as Item[];
  const injected = readOwn<{ index: number; param: unknown }>('self:paramtypes');
  const parameters = recipe.dependencies.map((dependency, index): Dependency => {
    if (index >= parameterCount) return dependency;
    const named = injected.find((each) => each.index === index);
    const optional = dependency.optional || readOwn('optional:paramtypes').includes(index);
    return { ...dependency, optional, ...(named && { token: resolveForwardRef(named.param), origin: 'explicit' }) };
  });

  const properties = read<{ key: string; type: unknown }>('self:properties_metadata').filter(
    ({ key }) => !own.includes(String(key)),
  );
  const ofProperties = properties.map(({ key, type: token }): Dependency => ({
    token: resolveForwardRef(token),
    origin: 'explicit',
    optional: read('optional:properties_metadata').includes(key),
    isProperty: true,
    place: { ...place, where: `${type.name}.${String(key)}` },
  }));
  const createAndSet = (args: unknown[]): unknown => {
    const instance = recipe.create(args.slice(0, parameters.length)) as Record<string, unknown>;
    properties.forEach(({ key }, index) => {
      const value = args[parameters.length + index];
      if (value !== undefined) instance[key] = value;
    });
    return instance;
  };
  return {
    ...recipe,
    properties: [...own, ...properties.map(({ key }) => String(key))],
    dependencies: [...parameters, ...ofProperties],
    create: properties.length > 0 ? createAndSet : recipe.create,
  };
}

function resolveForwardRef(token: unknown): unknown {
  const { forwardRef } = Object(token) as { forwardRef?: unknown };
  return typeof forwardRef === 'function' ? forwardRef() : token;
}

/** `scope` is the one that the class has come to have. It is undefined if its dependencies could not be filled. */
export function checkNestProvider(recipe: Recipe, scope: Scope | undefined, report: ProblemReport): void {
  const { type, place } = recipe;
  if (!type) return;
  checkHooks(type.prototype as object, place, report);
  checkParameters(type, recipe.dependencies, scope === undefined, report);
  for (const { key } of (Reflect.getMetadata('self:properties_metadata', type) ?? []) as { key: string | symbol }[]) {
    if (recipe.properties?.includes(String(key))) continue;
    const fix = useOurs('Inject');
    report.warn(nestWarnings.NEST_LEFTOVER(`@Inject() on the property ${String(key)}`, fix), place);
  }

  const wanted = (Reflect.getMetadata('scope:options', type) as { scope?: unknown } | undefined)?.scope;
  if (wanted === NEST_REQUEST && (scope ?? recipe.scope) !== 'request') {
    const fix = `${useOurs('Injectable')} Write @Injectable({ scope: 'request' }), or all requests share one instance.`;
    report.add(nestProblems.NEST_DECORATOR('Scope.REQUEST', fix), place);
  } else if (wanted === NEST_TRANSIENT && recipe.scope === undefined) {
    const fix = `${useOurs('Injectable')} Write @Injectable({ scope: 'transient' }).`;
    report.warn(nestWarnings.NEST_LEFTOVER('Scope.TRANSIENT', fix), place);
  }
}

/** What a factory makes, or `useValue` gives, has no class to look at before the container has started. */
export function checkNestHooksOfValues(
  nodes: readonly ProviderNode[],
  container: Container,
  report: ProblemReport,
): void {
  for (const node of nodes) {
    if (node.recipe.type || node.recipe.isBorrowed || node.scope !== 'singleton') continue;
    const value = container.get(node);
    if (typeof value === 'object' && value !== null) checkHooks(value, node.recipe.place, report);
  }
}

/** A class that has both hooks is taken to call one from the other. */
function checkHooks(holder: object, place: Place, report: ProblemReport): void {
  for (const [theirs, ours] of Object.entries(HOOKS)) {
    if (theirs in holder && !(ours in holder)) {
      report.warn(
        nestWarnings.NEST_LEFTOVER(`The hook ${theirs}()`, `Rename it to ${ours}(), or call it from there.`),
        place,
      );
    }
  }
}

/** If the boot stops anyway, these are the likely cause, and so are listed with its problems. */
function checkParameters(
  type: Class,
  dependencies: readonly Dependency[],
  hasFailed: boolean,
  report: ProblemReport,
): void {
  const tell = (name: string, fix: string, { place }: Dependency): void =>
    hasFailed
      ? report.add(nestProblems.NEST_DECORATOR(`This @${name}()`, fix), place)
      : report.warn(nestWarnings.NEST_LEFTOVER(`This @${name}()`, fix), place);

  const injected = (Reflect.getMetadata('self:paramtypes', type) ?? []) as { index: number; param: unknown }[];
  for (const { index, param } of injected) {
    const dependency = dependencies[index];
    if (!dependency || dependency.origin === 'explicit' || dependency.token === param) continue;
    const fix =
      param === 'REQUEST' ? 'Inject RequestContext.' : `${useOurs('Inject')} In place of a string, use token('name').`;
    tell('Inject', fix, dependency);
  }
  for (const index of (Reflect.getMetadata('optional:paramtypes', type) ?? []) as number[]) {
    if (dependencies[index]?.optional === false) tell('Optional', useOurs('Optional'), dependencies[index]);
  }
}
