import { isThenable, Pending } from './pending';
import type { OnStart, OnStop } from './provider';
import type { ProviderNode } from './provider-node';

/** Told of each `onStop()` that throws. The others still run. */
export type StopFailure = (error: unknown, providerName: string) => void;

/** The instances of one app or one request, which start and stop together. */
export class Lifetime {
  #started: { readonly node: ProviderNode; readonly instance: OnStop }[] | undefined;
  #adopted: WeakSet<object> | undefined;

  /** Whether any instance has an `onStop()` still to run. */
  get needsStop(): boolean {
    return this.#started !== undefined && this.#started.length > 0;
  }

  /** Makes an instance from its arguments, and runs its `onStart()`. */
  create(node: ProviderNode, args: unknown[]): unknown {
    const made = node.recipe.create(args);
    if (node.recipe.kind !== 'factory') return this.#start(node, made);
    // A factory that hands on one of its arguments has made nothing new.
    const adopt = (instance: unknown): unknown => (args.includes(instance) ? instance : this.#start(node, instance));
    if (!isThenable(made)) return adopt(made);
    return new Pending(Promise.resolve(made).then((instance) => Pending.boxed(adopt(instance))));
  }

  /** Runs `onStop()` in reverse order of starting, on all instances or on those that `only` picks. */
  async stop(onFailure: StopFailure, only: (node: ProviderNode) => boolean = () => true): Promise<void> {
    const all = this.#started ?? [];
    this.#started = all.filter(({ node }) => !only(node));
    for (const { node, instance } of all.filter((each) => only(each.node)).reverse()) {
      try {
        await instance.onStop();
      } catch (error) {
        onFailure(error, node.recipe.name);
      }
    }
  }

  #start(node: ProviderNode, instance: unknown): unknown {
    const hooks = instance as Partial<OnStart & OnStop> | null | undefined;
    // One object may be the value of several tokens.
    if (node.recipe.kind !== 'class' && this.#isAdopted(instance)) return instance;
    const starting = typeof hooks?.onStart === 'function' ? hooks.onStart() : undefined;
    if (!isThenable(starting)) return this.#keep(node, hooks);
    return new Pending(Promise.resolve(starting).then(() => [this.#keep(node, hooks)]));
  }

  #isAdopted(instance: unknown): boolean {
    if (typeof instance !== 'object' || instance === null) return false;
    const known = (this.#adopted ??= new WeakSet()).has(instance);
    this.#adopted.add(instance);
    return known;
  }

  #keep(node: ProviderNode, instance: Partial<OnStop> | null | undefined): unknown {
    if (typeof instance?.onStop === 'function') (this.#started ??= []).push({ node, instance: instance as OnStop });
    return instance;
  }
}
