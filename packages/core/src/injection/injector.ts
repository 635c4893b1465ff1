import type { Class } from '../metadata/class';
import { formatProblem } from '../problems/boot-error';
import { describeValue } from '../problems/describe-value';
import { injectionProblems } from '../problems/injection-problems';
import { nestProblems, nestWarnings } from '../problems/nest-problems';
import { ProblemReport, type Place } from '../problems/problem-report';
import { injectables } from './decorators';
import { undescribedConstructor, type Dependency } from './dependencies';
import type { KnownTypes } from './known-types';
import { checkNestProvider, nestInjectable, nestScope, withNestInjections } from './nest-leftovers';
import { SCOPES, type Scope } from './provider';
import { combine, mergeProviders, readProviders } from './provider-list';
import type { Layer, ProviderNode } from './provider-node';
import { classRecipe, declaredScope, type Recipe } from './recipe';
import { isToken, type InjectionToken } from './token';

/** What the compiler emits for a type that has no class at run time. */
const ERASED = new Set<unknown>([Object, Function, String, Number, Boolean, Array, Symbol, BigInt, Promise]);

const NOWHERE: Place = { where: 'resolve()', position: undefined };

/** What all the injectors of one compilation share. */
interface SharedState {
  readonly report: ProblemReport;
  readonly types: KnownTypes | undefined;
  readonly overrides: ReadonlyMap<InjectionToken, Recipe>;
  /** Every token that was asked for. */
  readonly wanted: Set<InjectionToken>;
  /** What the container must start. */
  readonly roots: Set<ProviderNode>;
  /** Singletons that need a request. That is a mistake unless they prove to be controllers or steps. */
  readonly promoted: Map<ProviderNode, Trail>;
  readonly consumers: Set<ProviderNode>;
}

/** The tokens on the way to the one being settled, outermost first. */
type Trail = readonly { readonly name: string; readonly token?: InjectionToken; readonly injector?: Injector }[];

/**
 * Settles which provider fills each dependency, as seen from one `providers` list, and reports what cannot be filled.
 * It constructs nothing. A method returns `undefined` where it has reported a problem.
 */
export class Injector {
  readonly #shared: SharedState;
  readonly #layer: Layer;
  readonly #parent: Injector | undefined;
  readonly #recipes: ReadonlyMap<InjectionToken, Recipe>;
  readonly #childNames = new Map<string, number>();
  readonly #settled = new Map<InjectionToken, ProviderNode | undefined>();

  /** The injector of an app. `layer` must be the same for each compilation of that app. */
  static forApp(
    layer: Layer,
    lists: { providers: readonly unknown[]; overrides: readonly unknown[]; builtIn: readonly unknown[] },
    plugins: readonly { readonly providers: readonly unknown[]; readonly place: Place }[],
    { position }: Place,
    report: ProblemReport,
    types?: KnownTypes,
  ): Injector {
    const read = (where: keyof typeof lists): Map<InjectionToken, Recipe> =>
      readProviders(lists[where], { where, position }, report, types);
    const shared = newSharedState(report, read('overrides'), types);
    const ofPlugins = plugins.map(({ providers, place }) => readProviders(providers, place, report, types));
    const listed = mergeProviders(ofPlugins, read('providers'), report);
    const injector = new Injector(shared, layer, undefined, new Map([...read('builtIn'), ...listed]));
    injector.#settleAll(listed);
    return injector;
  }

  private constructor(
    shared: SharedState,
    layer: Layer,
    parent: Injector | undefined,
    recipes: ReadonlyMap<InjectionToken, Recipe>,
  ) {
    this.#shared = shared;
    this.#layer = layer;
    this.#parent = parent;
    this.#recipes = recipes;
  }

  /** All that was asked for so far, for the container to start. */
  get roots(): ProviderNode[] {
    return [...this.#shared.roots];
  }

  /** Those, and all that they depend on. */
  get nodes(): Set<ProviderNode> {
    // A Set's loop also visits what is added.
    const nodes = new Set(this.#shared.roots);
    for (const { dependencies } of nodes) for (const node of dependencies) if (node) nodes.add(node);
    return nodes;
  }

  /** Whether the app runs in another framework, whose adapter acts on that framework's decorators. */
  get isHosted(): boolean {
    return this.#layer.outer !== undefined;
  }

  /** Whether anything has asked for the token so far. */
  isWanted(token: InjectionToken): boolean {
    return this.#shared.wanted.has(token);
  }

  /** An injector with the same providers, for what is asked after the boot. Its problems go to `report`. */
  afterBoot(report: ProblemReport): Injector {
    return this.#copyInto(newSharedState(report, this.#shared.overrides, this.#shared.types));
  }

  /** An injector that sees these providers first. Its singletons live on in a later compilation's child of that name. */
  child(name: string, providers: readonly unknown[], place: Place): Injector {
    const recipes = readProviders(providers, place, this.#shared.report, this.#shared.types);
    for (const [token, recipe] of recipes) {
      const provider = recipe.members && this.#providerOf(token);
      if (provider) recipes.set(token, combine(token, provider.#recipes.get(token), recipe, this.#shared.report));
    }
    const namesakes = this.#childNames.get(name) ?? 0;
    this.#childNames.set(name, namesakes + 1);
    const child = new Injector(this.#shared, this.#layer.child(`${namesakes} ${name}`), this, recipes);
    child.#settleAll(recipes);
    return child;
  }

  /** Settles a controller or a step. It needs no `@Injectable()`, and is built per request if a dependency is. */
  consumer(type: Class<unknown>, place: Place): ProviderNode | undefined {
    const node = this.#root(this.#settle(type, place, []));
    if (node) this.#shared.consumers.add(node);
    return node;
  }

  /** Settles a handler's parameter. An optional one that nothing provides is `undefined` too. */
  dependency(dependency: Dependency): ProviderNode | undefined {
    const node = this.#fill(dependency, [{ name: dependency.place.where }]);
    return this.#root(node ?? undefined);
  }

  /** Settles a token that is asked for while the app runs. Throws if it cannot. */
  lookUp(token: InjectionToken): ProviderNode {
    const known = this.#settled.get(token);
    if (known) return known;
    const report = new ProblemReport();
    const asker = this.afterBoot(report);
    const node = asker.#fill({ token, origin: 'explicit', optional: false, place: NOWHERE }, []);
    asker.#reportScopeMismatches();
    if (report.problems.length > 0) throw new Error(report.problems.map(formatProblem).join('\n'));
    this.#settled.set(token, node!);
    return node!;
  }

  /** Reports what shows only once everything has been asked for. */
  finish(): void {
    const { overrides, wanted, report, types } = this.#shared;
    this.#reportScopeMismatches();
    if (overrides.size === 0) return;
    // What only a replaced provider would have needed may be replaced too. A Set's loop also visits what is added.
    for (const token of wanted) {
      const listed = this.#recipes.get(token)?.dependencies;
      const needed =
        listed ?? (typeof token === 'function' ? classRecipe(token as Class, NOWHERE, types).dependencies : []);
      for (const each of needed) if (isToken(each.token)) wanted.add(each.token);
    }
    for (const [token, { place }] of overrides) {
      if (!wanted.has(token)) report.add(injectionProblems.UNUSED_OVERRIDE(token.name), place);
    }
  }

  #reportScopeMismatches(): void {
    const { promoted, consumers, report } = this.#shared;
    for (const [node, trail] of promoted) {
      if (consumers.has(node)) continue;
      const index = node.dependencies.findIndex((each) => each?.perRequest);
      const below = chainToRequestScope(node.dependencies[index]);
      const chain = [...trail.map(({ name }) => name), ...below];
      report.add(injectionProblems.SCOPE_MISMATCH(node.recipe.name, chain), node.recipe.dependencies[index]!.place);
    }
  }

  #copyInto(shared: SharedState): Injector {
    const parent = this.#parent && this.#parent.#copyInto(shared);
    const copy = new Injector(shared, this.#layer, parent, this.#recipes);
    for (const [token, node] of this.#settled) if (node) copy.#settled.set(token, node);
    return copy;
  }

  #root(node: ProviderNode | undefined): ProviderNode | undefined {
    if (node) this.#shared.roots.add(node);
    return node;
  }

  #settleAll(recipes: ReadonlyMap<InjectionToken, Recipe>): void {
    for (const [token, { place }] of recipes) this.#root(this.#settle(token, place, []));
  }

  #providerOf(token: InjectionToken): Injector | undefined {
    return this.#recipes.has(token) ? this : this.#parent && this.#parent.#providerOf(token);
  }

  /** `null` stands for an optional dependency that nothing provides. */
  #fill(dependency: Dependency, trail: Trail): ProviderNode | null | undefined {
    const { token: given, origin, typeText, optional, isProperty, place } = dependency;
    const { report, overrides } = this.#shared;
    const { outer } = this.#layer;
    const token = outer ? outer.tokenFor(given) : given;
    const chain = (): string[] => trail.map(({ name }) => name);
    if (origin === 'no-metadata') return void report.add(injectionProblems.NO_METADATA(chain()), place);
    if (origin === 'explicit' && token !== undefined && !isToken(token)) {
      return void report.add(injectionProblems.BAD_TOKEN(describeValue(token), chain()), place);
    }
    if (!isToken(token) || ERASED.has(token)) {
      if (typeText !== undefined)
        return optional ? null : void report.add(injectionProblems.NOT_A_CLASS(typeText, chain()), place);
      return void report.add(injectionProblems.ERASED_DEPENDENCY(describeValue(token), chain()), place);
    }
    const isClass = typeof token === 'function';
    const discovered = isClass && injectables.read(token as Class) !== undefined;
    if (discovered || overrides.has(token) || this.#providerOf(token) || outer?.recipeOf(token, place))
      return this.#settle(token, place, trail);
    const leftover = isClass ? nestInjectable(token) : undefined;
    if (leftover && !optional) return void report.add(nestProblems.NEST_DECORATOR(...leftover), place);
    if (leftover) report.warn(nestWarnings.NEST_LEFTOVER(...leftover), place);
    return optional
      ? null
      : void report.add(injectionProblems.NO_PROVIDER(token.name, isClass, chain(), isProperty), place);
  }

  #settle(token: InjectionToken, place: Place, trail: Trail): ProviderNode | undefined {
    const { report, overrides, wanted, types } = this.#shared;
    wanted.add(token);
    // A listed provider sees the list that it stands in, not the lists inside it.
    const provider = this.#providerOf(token);
    if (provider && provider !== this) return provider.#settle(token, place, trail);
    if (this.#settled.has(token)) return this.#settled.get(token);

    const start = trail.findIndex((link) => link.token === token && link.injector === this);
    if (start >= 0) {
      const cycle = [...trail.slice(start).map(({ name }) => name), token.name];
      return void report.add(injectionProblems.DEPENDENCY_CYCLE(cycle), place);
    }
    const listed = this.#recipes.get(token);
    const written =
      overrides.get(token) ??
      listed ??
      this.#layer.outer?.recipeOf(token, place) ??
      classRecipe(token as Class, place, types);
    const recipe = withScopeOf(token, written, listed);
    const listLayer = provider ?? this.#outermost();
    const node = this.#link(recipe, listLayer.#layer, [...trail, { name: token.name, token, injector: this }]);
    this.#settled.set(token, node);
    return node;
  }

  #outermost(): Injector {
    return this.#parent ? this.#parent.#outermost() : this;
  }

  #link(written: Recipe, listLayer: Layer, trail: Trail): ProviderNode | undefined {
    const recipe = this.isHosted ? withNestInjections(written) : written;
    const { report } = this.#shared;
    const undescribed = recipe.type && undescribedConstructor(recipe.type, this.#shared.types);
    if (undescribed) {
      const chain = trail.map(({ name }) => name);
      return void report.add(injectionProblems.NOT_INJECTABLE(undescribed.name, chain), recipe.place);
    }
    if (recipe.scope !== undefined && !SCOPES.includes(recipe.scope)) {
      const leftover = nestScope(recipe.scope);
      if (leftover) return void report.add(nestProblems.NEST_DECORATOR(...leftover), recipe.place);
      const reason = `its scope is ${describeValue(recipe.scope)}, and must be ${SCOPES.join(', ')}`;
      return void report.add(injectionProblems.BAD_PROVIDER(recipe.name, reason), recipe.place);
    }
    const filled = recipe.members
      ? recipe.members.map((member) =>
          this.#link(
            withScopeOf(recipe.source as InjectionToken, member),
            listLayer,
            member.type ? [...trail, { name: member.name }] : trail,
          ),
        )
      : recipe.dependencies.map((dependency) => this.#fill(dependency, trail));
    if (filled.includes(undefined)) return void checkNestProvider(recipe, undefined, report);
    const dependencies = filled.map((node) => node ?? undefined);
    if (recipe.kind === 'alias') return dependencies[0];

    const needsRequest = dependencies.some((node) => node?.perRequest);
    const declared = recipe.members ? scopeOfList(dependencies) : (recipe.scope ?? 'singleton');
    const promoted = needsRequest && declared === 'singleton';
    const scope = promoted ? 'request' : declared;
    checkNestProvider(recipe, scope, report);
    const layer = dependencies.reduce(
      (inner, node) => (node && node.layer.depth > inner.depth ? node.layer : inner),
      listLayer,
    );
    const node = layer.intern({ recipe, scope, dependencies, perRequest: scope === 'request' || needsRequest, layer });
    if (promoted) this.#shared.promoted.set(node, trail);
    return node;
  }
}

function newSharedState(
  report: ProblemReport,
  overrides: SharedState['overrides'],
  types: KnownTypes | undefined,
): SharedState {
  return { report, types, overrides, wanted: new Set(), roots: new Set(), promoted: new Map(), consumers: new Set() };
}

/** Whatever stands in for a request-scoped provider takes its scope, or it would be shared between requests. */
function withScopeOf(token: InjectionToken, recipe: Recipe, replaced?: Recipe): Recipe {
  const inherits = recipe.scope === undefined && recipe.source !== token && recipe.kind !== 'value';
  return inherits ? { ...recipe, scope: replaced?.scope ?? declaredScope(token) } : recipe;
}

/** A list is made anew for each use if any of its members is. */
function scopeOfList(members: readonly (ProviderNode | undefined)[]): Scope {
  return members.every((node) => node?.scope === 'singleton') ? 'singleton' : 'transient';
}

function chainToRequestScope(node: ProviderNode | undefined): string[] {
  if (!node) return [];
  const next = node.recipe.scope === 'request' ? undefined : node.dependencies.find((each) => each?.perRequest);
  return [node.recipe.name, ...chainToRequestScope(next)];
}
