import { startFailure } from '../problems/start-failure';
import { Lifetime, type ReportFailure } from './lifetime';
import { Pending } from './pending';
import { forConsumer } from './per-consumer';
import type { ProviderNode } from './provider-node';
import type { Recipe } from './recipe';

interface Slot {
  readonly node: ProviderNode;
  instance: unknown;
  readonly earlier: Slot | undefined;
}

/** The request-scoped instances of one request. */
export class RequestScope extends Lifetime {
  /** A request has so few that a chain beats a Map. */
  latest: Slot | undefined = undefined;
  /** Set if something that outlasts the request, such as a socket, will stop these instances. */
  isTakenOver = false;
}

/** Gives a provider's instance for a request, or a `Pending` if something on the way is async. */
export type RequestFactory = (scope: RequestScope) => unknown;

/** Holds one app's instances, and runs their lifecycle. */
export class Container {
  readonly #lifetime = new Lifetime();
  /** Weak, so that a controller that is no longer served can be collected. */
  readonly #shared = new WeakMap<ProviderNode, unknown>();
  readonly #managed = new WeakSet<object>();
  readonly #factories = new WeakMap<ProviderNode, RequestFactory>();
  readonly #report: ReportFailure;
  #isStopped = false;

  constructor(report: ReportFailure) {
    this.#report = report;
  }

  /**
   * Makes and starts every singleton that the nodes need, dependencies first. If one fails, or `verify` throws
   * once all have started, those that this call started are stopped again, and it rejects.
   */
  async start(roots: readonly ProviderNode[], verify?: () => void): Promise<void> {
    const earlier = this.#lifetime.size;
    const made = new Set<ProviderNode>();
    const visited = new Set<ProviderNode>();
    const visit = async (node: ProviderNode): Promise<void> => {
      if (visited.has(node) || this.#shared.has(node)) return;
      visited.add(node);
      for (const dependency of node.dependencies) if (dependency) await visit(dependency);
      if (node.scope !== 'singleton') return;
      made.add(node);
      try {
        await Pending.boxed(this.#instance(node));
      } catch (cause) {
        throw startFailure(node.recipe.name, node.recipe.place, cause, startFix(node.recipe));
      }
    };
    try {
      for (const root of roots) await visit(root);
      verify?.();
    } catch (error) {
      for (const node of made) this.#shared.delete(node);
      await this.#lifetime.stop(this.#report, (node, index) => index >= earlier && visited.has(node));
      throw error;
    }
  }

  /** Runs every `onStop()`, dependents first. */
  stop(): Promise<void> {
    this.#isStopped = true;
    return this.#lifetime.stop(this.#report);
  }

  /** The instance of a node that takes no request. One that was not started at boot is made now. */
  get(node: ProviderNode): unknown {
    const { name } = node.recipe;
    if (node.perRequest) throw new Error(`${name} lives as long as a request. Resolve it with ctx.resolve().`);
    const instance = this.#instance(node);
    if (!(instance instanceof Pending)) return instance;
    instance.ready.catch((error: unknown) => this.#report(error, `${name} failed to start.`));
    throw new Error(`${name} starts asynchronously, and was not started at boot. List it in providers as a singleton.`);
  }

  /** A singleton's instance if it has started. It makes nothing. */
  peek(node: ProviderNode): unknown {
    const instance = this.#shared.get(node);
    return instance instanceof Pending ? undefined : instance;
  }

  /** Compiles the way to a node's instance, so that a request walks no graph. */
  factory(node: ProviderNode): RequestFactory {
    let factory = this.#factories.get(node);
    if (!factory) this.#factories.set(node, (factory = this.#compile(node)));
    return factory;
  }

  #instance(node: ProviderNode): unknown {
    if (this.#shared.has(node)) return this.#shared.get(node);
    if (this.#isStopped) {
      throw new Error(`The app has been closed, so ${node.recipe.name} cannot be started: nothing would stop it.`);
    }
    const inject = (dependency: ProviderNode | undefined): unknown =>
      dependency && forConsumer(this.#instance(dependency), node.recipe.name);
    const args = gather(node.dependencies, inject, undefined);
    const instance = Pending.map(args, (ready) => this.#lifetime.create(node, ready, this.#managed));
    if (node.scope !== 'singleton') return instance;
    this.#shared.set(node, instance);
    if (instance instanceof Pending) {
      instance.ready.then(
        ([ready]) => this.#shared.set(node, ready),
        () => this.#shared.delete(node),
      );
    }
    return instance;
  }

  #factoryFor(dependency: ProviderNode | undefined, consumer: ProviderNode): RequestFactory {
    if (!dependency) return () => undefined;
    const factory = this.factory(dependency);
    const shared = this.peek(dependency);
    const own = forConsumer(shared, consumer.recipe.name);
    return Object.is(own, shared) ? factory : () => own;
  }

  #compile(node: ProviderNode): RequestFactory {
    if (node.scope === 'singleton') {
      const instance = this.#instance(node);
      return instance instanceof Pending ? () => this.#instance(node) : () => instance;
    }
    const factories = node.dependencies.map((dependency) => this.#factoryFor(dependency, node));
    const managed = this.#managed;
    const create: RequestFactory = (scope) => {
      const args = gather(factories, callWith, scope);
      return args instanceof Pending ? createLater(scope, args) : scope.create(node, args, managed);
    };
    const createLater = (scope: RequestScope, args: Pending<unknown[]>): unknown =>
      Pending.map(args, (ready) => scope.create(node, ready, managed));
    if (node.scope === 'transient') return create;
    return (scope) => {
      for (let slot = scope.latest; slot; slot = slot.earlier) if (slot.node === node) return slot.instance;
      const instance = create(scope);
      scope.latest = { node, instance, earlier: scope.latest };
      return instance instanceof Pending ? keepWhenReady(scope.latest, instance) : instance;
    };
  }
}

function startFix({ properties = [] }: Recipe): string {
  const fix = 'Mend its constructor, factory or onStart().';
  if (properties.length === 0) return fix;
  return (
    `${fix} Injected properties (${properties.join(', ')}) are set after the constructor has run: ` +
    'use them in onStart(), or make them constructor parameters.'
  );
}

function callWith(factory: RequestFactory, scope: RequestScope): unknown {
  return factory(scope);
}

function keepWhenReady(slot: Slot, instance: Pending): unknown {
  return Pending.map(instance, (ready) => (slot.instance = ready));
}

/** Maps items to values in order, each one only when the one before it is ready. */
function gather<Item, Given>(
  items: readonly Item[],
  make: (item: Item, given: Given) => unknown,
  given: Given,
  values = new Array<unknown>(items.length),
  from = 0,
): unknown[] | Pending<unknown[]> {
  for (let index = from; index < items.length; index++) {
    const value = (values[index] = make(items[index]!, given));
    if (value instanceof Pending)
      return Pending.map(value, (ready) => gather(items, make, given, values.with(index, ready), index + 1));
  }
  return values;
}
