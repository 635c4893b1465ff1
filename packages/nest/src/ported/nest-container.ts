import type { Type } from '@nestjs/common';
import type { ContextId } from '@nestjs/core';
import type { HttpRequest, Route } from '@tramline/http';
import { modulesOf, type NestApp, type NestModule, type Wrapper } from '../nest-internals';
import { core } from '../peers';
import { dependenciesOf, providerSeenBy } from './dependencies';
import { differenceBetween, hostsOf, namedProviderOf } from './enhancer-hosts';
import { nameOfToken, type Problems } from './problems';
import { isSameValue, isSingleton } from './same-providers';

/** Finds providers in all of Nest's modules, and has Nest make the guards and the like that only ported routes name. */
export class NestContainer {
  readonly #app: NestApp;
  readonly #problems: Problems;
  /** Those that were added here, and that Nest has yet to construct. */
  readonly #added: Wrapper[] = [];

  constructor(app: NestApp, problems: Problems) {
    this.#app = app;
    this.#problems = problems;
  }

  /** A Tramline controller is in no module, so a token must mean one thing in all of them. */
  provider(token: unknown): Wrapper | undefined {
    if (token === core.ModuleRef) return this.#app.contextModule.providers.get(token);
    const found = modulesOf(this.#app).flatMap(({ providers }) => providers.get(token) ?? []);
    const rival = found.find((each) => !isSameValue(each, found[0]!));
    if (rival) {
      const name = nameOfToken(token);
      this.#problems.add(
        name,
        `${this.#nameOf(found[0]!.host!)} and ${this.#nameOf(rival.host!)} each have their own ${name}, and a Tramline class injects it.`,
        `Provide it in one module, and export it. Or add { provide: 'a name', useExisting: ${name} } to the module that has the right one, and inject that name.`,
        'DUPLICATE_PROVIDER',
      );
    }
    return found[0];
  }

  /** The record of a guard, an interceptor or a filter. One that a test has overridden stays so. */
  enhancer(type: Type, kind: string, route?: Route): Wrapper {
    const modules = modulesOf(this.#app);
    const named = namedProviderOf(type, modules);
    if (named) return named;
    const hosts = hostsOf(type, route?.controller, modules);
    const { optional } = dependenciesOf(type);
    const score = (module: NestModule): number => optional.filter((token) => providerSeenBy(module, token)).length;
    // If no module will do, Nest's own error names what the root module lacks.
    const host = hosts.toSorted((a, b) => score(b) - score(a))[0] ?? this.#app.contextModule;
    this.#checkAlike(type, host, hosts, route);

    const isAsGood = (module: NestModule): boolean =>
      hosts.length === 0 || (score(module) === score(host) && !differenceBetween(module, host, type));
    const known = modules.find((module) => module.injectables.has(type) && isAsGood(module));
    if (known) return known.injectables.get(type)!;
    host.addInjectable(type, kind);
    const wrapper = host.injectables.get(type)!;
    this.#added.push(wrapper);
    return wrapper;
  }

  #checkAlike(type: Type, host: NestModule, others: readonly NestModule[], route: Route | undefined): void {
    for (const other of others) {
      const difference = differenceBetween(host, other, type);
      if (!difference) continue;
      // A mixin such as `AuthGuard('jwt')` has a random name.
      const name = /^[\da-f]{21}$/.test(type.name) ? "AuthGuard('…')" : type.name;
      return this.#problems.add(
        route?.controller?.name ?? name,
        `${name} injects ${nameOfToken(difference.token)}, which differs between ${this.#nameOf(host)} and ${this.#nameOf(other)}, and a Tramline route is in neither.`,
        `Write class OwnGuard extends ${name} {}, and put that on the route. Add { provide: OwnGuard, useClass: ${name} } to the providers of the module that the controller came from.`,
        'DUPLICATE_PROVIDER',
      );
    }
  }

  /** A library's module, such as JwtModule, is known by the module that imports it. */
  #nameOf(module: NestModule): string {
    const modules = modulesOf(this.#app);
    const isOneOfMany = modules.some((each) => each !== module && each.name === module.name);
    const importer = isOneOfMany ? modules.find(({ imports }) => imports.has(module)) : undefined;
    return importer ? `${importer.name}'s ${module.name}` : module.name;
  }

  /** Nest calls their lifecycle hooks later, with those of its own. */
  async constructAdded(): Promise<void> {
    const { injector } = this.#app;
    for (const wrapper of this.#added.splice(0)) {
      injector.loadPrototype(wrapper, wrapper.host!.injectables);
      await injector.loadInjectable(wrapper, wrapper.host!);
    }
  }

  /** The instance for a request, which Nest's middleware and guards share. It is a promise unless it is a singleton. */
  instanceFor(wrapper: Wrapper, req: HttpRequest): unknown {
    if (isSingleton(wrapper)) return wrapper.instance;
    const id = this.#app.routesResolver.routerExplorer.getContextId(req, wrapper.isDependencyTreeDurable());
    return this.#load(wrapper, id);
  }

  newInstance(wrapper: Wrapper): Promise<unknown> {
    return this.#load(wrapper, core.ContextIdFactory.create());
  }

  #load(wrapper: Wrapper, id: ContextId): Promise<unknown> {
    const host = wrapper.host!;
    const collection = host.providers.get(wrapper.token) === wrapper ? host.providers : host.injectables;
    return this.#app.injector.loadPerContext(wrapper.instance, host, collection, id, wrapper);
  }
}
