import { describeValue } from '@tramline/core';
import type { Context } from '../contracts/context';
import { Reply, SEND } from '../contracts/reply';

const REDIRECTS = [300, 301, 302, 303, 307, 308];

class Redirect extends Reply {
  readonly #url: string;
  readonly #status: number | undefined;

  constructor(url: string, status: number | undefined) {
    super();
    this.#url = url;
    this.#status = status;
  }

  [SEND]({ res }: Context): void {
    const status = this.#status ?? (REDIRECTS.includes(res.statusCode) ? res.statusCode : 302);
    res.status(status).location(this.#url).setHeader('Content-Length', '0');
    res.end();
  }
}

/**
 * Redirects the client, from a handler, a guard or a filter. The URL is escaped but not validated, so check one that
 * came from a client. The status is 302, unless it is given here or `@HttpCode` names another redirect.
 *
 * @example
 * return redirect(`/posts/${post.id}`, 303);
 */
export function redirect(url: string | URL, status?: number): Reply {
  const text = typeof url === 'string' ? url : url?.href;
  if (!text) throw new TypeError(`redirect() takes a URL and then a status, not ${describeValue(url)}.`);
  if (status !== undefined && (!Number.isInteger(status) || status < 300 || status > 399)) {
    throw new RangeError(`A redirect has a status from 300 to 399, not ${describeValue(status)}.`);
  }
  return new Redirect(text, status);
}
