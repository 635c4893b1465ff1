import { isThenable, Pending } from './pending';
import type { OnStart, OnStop } from './provider';
import type { ProviderNode } from './provider-node';
import { withinTimeLimit } from './time-limit';

/** Told of a failure that has no caller to throw to, such as that of an `onStop()`. */
export type ReportFailure = (error: unknown, message: string) => void;

interface Started {
  readonly node: ProviderNode;
  readonly instance: OnStop;
  /** The app's instances whose lifecycle is running. */
  readonly managed: WeakSet<object>;
}

/** The instances of one app or one request, which start and stop together. */
export class Lifetime {
  #started: Started[] | undefined;

  /** How many instances have an `onStop()` still to run. */
  get size(): number {
    return this.#started?.length ?? 0;
  }

  /** Makes an instance and runs its `onStart()`, unless it is in `managed`: a factory may hand on another's instance. */
  create(node: ProviderNode, args: unknown[], managed: WeakSet<object>): unknown {
    if (args.includes(undefined)) refuseUndefined(node, args);
    const made = node.recipe.create(args);
    if (node.recipe.kind !== 'factory' || !isThenable(made)) return this.#start(node, made, managed);
    return new Pending(Promise.resolve(made).then((instance) => Pending.boxed(this.#start(node, instance, managed))));
  }

  /** Runs `onStop()` in reverse order of starting, on all instances or on those that `only` picks. */
  async stop(report: ReportFailure, only: (node: ProviderNode, index: number) => boolean = () => true): Promise<void> {
    const all = this.#started ?? [];
    this.#started = all.filter(({ node }, index) => !only(node, index));
    for (const { node, instance, managed } of all.filter(({ node }, index) => only(node, index)).reverse()) {
      managed.delete(instance);
      try {
        const stopping = instance.onStop();
        if (isThenable(stopping)) await withinTimeLimit(stopping);
      } catch (error) {
        report(error, `${node.recipe.name}.onStop() failed.`);
      }
    }
  }

  #start(node: ProviderNode, instance: unknown, managed: WeakSet<object>): unknown {
    const hooks = instance as Partial<OnStart & OnStop> | null | undefined;
    const starts = typeof hooks?.onStart === 'function';
    const stops = typeof hooks?.onStop === 'function';
    if (!hooks || !(starts || stops) || managed.has(hooks) || node.recipe.isBorrowed) return instance;
    const keep = (): unknown => {
      managed.add(hooks);
      if (stops) (this.#started ??= []).push({ node, instance: hooks as OnStop, managed });
      return instance;
    };
    const starting = starts ? hooks.onStart!() : undefined;
    return isThenable(starting) ? new Pending(Promise.resolve(starting).then(() => [keep()])) : keep();
  }
}

function refuseUndefined({ recipe, dependencies }: ProviderNode, args: unknown[]): void {
  const empty = dependencies.find((_, index) => args[index] === undefined && !recipe.dependencies[index]!.optional);
  if (!empty) return;
  throw new Error(
    `The factory of ${empty.recipe.name} gave undefined. If that is meant, give null or use @Optional().`,
  );
}
