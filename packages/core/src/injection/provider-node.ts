import type { OuterContainer } from './outer-container';
import type { Scope } from './provider';
import type { Recipe } from './recipe';

/** A provider with its dependencies settled. It holds no instance: making one is the container's job. */
export interface ProviderNode {
  readonly recipe: Recipe;
  /** A controller or step that needs a request-scoped provider has become request-scoped itself. */
  readonly scope: Scope;
  /** In parameter order, with a gap for an optional one that nothing provides. */
  readonly dependencies: readonly (ProviderNode | undefined)[];
  /** Whether making it takes a request. */
  readonly perRequest: boolean;
  /** The innermost `providers` list that it depends on, which is where its instance belongs. */
  readonly layer: Layer;
}

/** Finds a node by its provider and then by each dependency, and keeps none of them alive. */
interface Memory {
  node?: ProviderNode;
  next?: WeakMap<object, Memory>;
}

/** One `providers` list, inside those around it. Its memory of nodes lets singletons outlive a recompilation. */
export class Layer {
  readonly depth: number;
  /** The container of the framework that the app runs in, if it runs in one. */
  readonly outer: OuterContainer | undefined;
  readonly #children = new Map<string, Layer>();
  readonly #memory: Memory = {};

  constructor(parent?: Layer, outer = parent?.outer) {
    this.outer = outer;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  child(name: string): Layer {
    let child = this.#children.get(name);
    if (!child) this.#children.set(name, (child = new Layer(this)));
    return child;
  }

  /** The node already known for the same provider and dependencies, or else this one. */
  intern(node: ProviderNode): ProviderNode {
    let memory = this.#memory;
    for (const key of [node.recipe.source, ...node.dependencies.map((each) => each ?? this)]) {
      let next = (memory.next ??= new WeakMap()).get(key);
      if (!next) memory.next.set(key, (next = {}));
      memory = next;
    }
    return (memory.node ??= node);
  }
}
