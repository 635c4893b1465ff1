import type ts from '../compiler/typescript';
import { Unsupported, type Draft, type Slot } from './draft';
import { REASONS } from './reasons';

/** How often one declaration may lead to a new type, each inside the one before. */
const MAX_REPEATS = 100;
const MAX_DEPTH = 500;

class EndlessType extends Error {
  constructor(readonly site: ts.Node) {
    super();
  }
}

/** Fills slots, and gives up on a type that makes a new type at every level, such as `Nest<T>` with a `Nest<T[]>`. */
export class Expansion {
  readonly #open: ts.Node[] = [];
  readonly #waiting: (() => void)[] = [];

  now(slot: Slot, site: ts.Node, fill: () => Draft): void {
    const open = this.#open;
    open.push(site);
    try {
      if (open.length > MAX_DEPTH) throw new EndlessType(site);
      if (open.length > MAX_REPEATS && open.filter((each) => each === site).length > MAX_REPEATS)
        throw new EndlessType(site);
      slot.content = fill();
    } catch (error) {
      if (!(error instanceof EndlessType)) throw error;
      slot.content = new Unsupported(REASONS.endless.reason, REASONS.endless.fix, error.site);
      // All its levels are given up. To go on with the other fields of each would take exponential time.
      if (open.length > 1) throw error;
    } finally {
      open.pop();
    }
  }

  later(slot: Slot, fill: () => Draft): void {
    this.#waiting.push(() => (slot.content = fill()));
  }

  finish(): void {
    // An array's iterator also visits what is added meanwhile.
    for (const fill of this.#waiting) fill();
    this.#waiting.length = 0;
  }
}
