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

/** One `providers` list, inside those around it. Its memory of nodes lets singletons outlive a recompilation. */
export class Layer {
  readonly depth: number;
  readonly #children = new WeakMap<object, Layer>();
  readonly #nodes = new WeakMap<object, ProviderNode[]>();

  constructor(parent?: Layer) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  child(providers: object): Layer {
    let child = this.#children.get(providers);
    if (!child) this.#children.set(providers, (child = new Layer(this)));
    return child;
  }

  /** The node already known for the same provider and dependencies, or else this one. */
  intern(node: ProviderNode): ProviderNode {
    const known = this.#nodes.get(node.recipe.source) ?? [];
    const twin = known.find((each) => each.dependencies.every((needed, index) => needed === node.dependencies[index]));
    if (!twin) this.#nodes.set(node.recipe.source, [...known, node]);
    return twin ?? node;
  }
}
