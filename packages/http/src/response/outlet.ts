import type { Exchange } from '../chain/exchange';
import { onResponseClose } from '../chain/response-close';

/** Writes to a response no faster than the client reads. */
export class Outlet {
  isClosed = false;
  readonly #res: Exchange['res'];
  #wake: (() => void) | undefined = undefined;

  /** `onClose` runs when the response is complete or its connection is lost. */
  constructor(exchange: Exchange, onClose: () => void) {
    const { req, res } = exchange;
    this.#res = res;
    // One lasting listener: the compression middleware moves it to a stream of its own, out of reach of `off`.
    res.on('drain', () => this.#wake?.());
    onResponseClose(req, res, () => {
      this.isClosed = true;
      this.#wake?.();
      exchange.enter(onClose);
    });
  }

  /** Gives a promise if the writer must wait. */
  write(chunk: string | Uint8Array): Promise<void> | undefined {
    if (this.isClosed || this.#res.write(chunk)) return undefined;
    return new Promise((resolve) => (this.#wake = resolve));
  }
}
