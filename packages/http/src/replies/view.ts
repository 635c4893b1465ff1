import { describeValue } from '@tramline/core';
import type { Context } from '../contracts/context';
import { Reply, SEND } from '../contracts/reply';

class View extends Reply {
  readonly #names: readonly string[];
  readonly #data: object | undefined;

  constructor(names: readonly string[], data: object | undefined) {
    super();
    this.#names = names;
    this.#data = data;
  }

  async [SEND]({ res }: Context): Promise<void> {
    const html = await res.app.views.render(this.#names, { ...res.locals, ...this.#data });
    // The deadline may have responded meanwhile.
    if (!res.headersSent) res.send(html);
  }
}

/**
 * Responds with the first of these views that exists. It sees `app.locals`, `ctx.locals` and `data`, each over the one
 * before. A name that would leave the views' root is a 404.
 *
 * @example
 * return view([`products/${product.kind}`, 'products/default'], { product });
 */
export function view(names: string | readonly string[], data?: object): Reply {
  const list = [names].flat();
  if (list.length === 0 || list.some((name) => typeof name !== 'string')) {
    throw new TypeError(`view() takes a name or a list of names, not ${describeValue(names)}.`);
  }
  return new View(list, data);
}
