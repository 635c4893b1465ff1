import { describeValue } from '@tramline/core';
import type { Context } from '../contracts/context';
import { Reply, SEND } from '../contracts/reply';

class Redirect extends Reply {
  readonly #url: string;
  readonly #status: number;

  constructor(url: string, status: number) {
    super();
    this.#url = url;
    this.#status = status;
  }

  [SEND]({ res }: Context): void {
    res.status(this.#status).location(this.#url).setHeader('Content-Length', '0');
    res.end();
  }
}

/**
 * Sends the client elsewhere, from a handler, a guard or a filter. The URL is escaped but not judged: check one that
 * came from a client.
 *
 * @example
 * return redirect(`/posts/${post.id}`, 303);
 */
export function redirect(url: string | URL, status = 302): Reply {
  const text = typeof url === 'string' ? url : url?.href;
  if (!text) throw new TypeError(`redirect() takes a URL and then a status, not ${describeValue(url)}.`);
  if (!Number.isInteger(status) || status < 300 || status > 399) {
    throw new RangeError(`A redirect has a status from 300 to 399, not ${describeValue(status)}.`);
  }
  return new Redirect(text, status);
}
