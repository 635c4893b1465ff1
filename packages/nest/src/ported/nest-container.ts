import type { Type } from '@nestjs/common';
import type { ContextId } from '@nestjs/core';
import type { HttpRequest } from '@tramline/http';
import { isDeepStrictEqual } from 'node:util';
import { modulesOf, type NestApp, type NestModule, type Wrapper } from '../nest-internals';
import { core } from '../peers';
import { dependenciesOf, possibleHostsOf, providerSeenBy } from './dependencies';
import { nameOfToken, type Problems } from './problems';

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
        `${found[0]!.host?.name} and ${rival.host?.name} each have their own ${name}, and a Tramline class injects it.`,
        `Provide it in one module, and export it. Or add { provide: 'a name', useExisting: ${name} } to the module that has the right one, and inject that name.`,
        'DUPLICATE_PROVIDER',
      );
    }
    return found[0];
  }

  /** The record of a guard, an interceptor or a filter. One that a test has overridden stays so. */
  enhancer(type: Type, kind: string): Wrapper {
    const modules = modulesOf(this.#app);
    const known = modules.map(({ injectables }) => injectables.get(type)).find(Boolean);
    const hosts = possibleHostsOf(type, modules);
    const listing = hosts.filter(({ providers }) => providers.has(type));
    // A class that one module keeps to itself belongs to that module, unless another's controller has it too.
    const users = modules.filter(({ injectables }) => injectables.has(type));
    const isPrivate =
      listing.length === 1 && !listing[0]!.exports.has(type) && users.every((each) => each === listing[0]);
    if (!isPrivate) this.#checkAlike(type, hosts);
    if (known) return known;

    const { optional } = dependenciesOf(type);
    const score = (module: NestModule): number =>
      hosts.includes(module)
        ? optional.filter((token) => providerSeenBy(module, token)).length + (listing.includes(module) ? 100 : 0)
        : -1;
    // If no module will do, Nest's own error names what the root module lacks.
    const host = modules.reduce((best, each) => (score(each) > score(best) ? each : best), this.#app.contextModule);
    host.addInjectable(type, kind);
    const wrapper = host.injectables.get(type)!;
    this.#added.push(wrapper);
    return wrapper;
  }

  /** Nest made the class in its controller's module, which is no longer known. A wrong guess may open the route. */
  #checkAlike(type: Type, hosts: readonly NestModule[]): void {
    // Each module has its own of these two.
    const isPerModule = (token: unknown): boolean => token === core.ModuleRef || token === core.ApplicationConfig;
    for (const token of Object.values(dependenciesOf(type)).flat()) {
      const found = isPerModule(token) ? [] : hosts.flatMap((host) => providerSeenBy(host, token) ?? []);
      const rival = found.find((each) => !isSameValue(each, found[0]!));
      if (!rival) continue;
      const [one, other] = [found[0], rival].map(
        (each) => hosts.findLast((host) => providerSeenBy(host, token) === each && host !== each!.host) ?? each!.host,
      );
      this.#problems.add(
        type.name,
        `It injects ${nameOfToken(token)}, which differs between ${one?.name} and ${other?.name}, and a Tramline route is in neither.`,
        'Give the route a subclass of it, and list that in the providers of the module that the controller came from, without exporting it.',
        'DUPLICATE_PROVIDER',
      );
    }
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

export function isSingleton(wrapper: Wrapper): boolean {
  return wrapper.isDependencyTreeStatic() && !wrapper.isTransient;
}

function isSameValue(one: Wrapper, other: Wrapper): boolean {
  if (!isSingleton(one) || !isSingleton(other)) return one.metatype === other.metatype;
  const isData = Object.getPrototypeOf(one.instance ?? {}) === Object.prototype;
  return one.instance === other.instance || (isData && isDeepStrictEqual(one.instance, other.instance));
}
