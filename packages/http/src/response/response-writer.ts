import type { ActiveRequest } from '../chain/stage';
import { onResponseClose } from '../protocol/response-close';

/** Writes to a response no faster than the client reads. */
export class ResponseWriter {
  isClosed = false;
  readonly #res: ActiveRequest['res'];
  #wake: (() => void) | undefined = undefined;

  /** `onClose` runs when the response is complete or its connection is lost. */
  constructor(request: ActiveRequest, onClose: () => void) {
    const { req, res } = request;
    this.#res = res;
    // One listener is kept for all writes. The compression middleware moves it to its own stream, where `off` cannot
    // remove it.
    res.on('drain', () => this.#wake?.());
    onResponseClose(req, res, () => {
      this.isClosed = true;
      this.#wake?.();
      request.enter(onClose);
    });
  }

  /** Gives a promise if the writer must wait. */
  write(chunk: string | Uint8Array): Promise<void> | undefined {
    if (this.isClosed || this.#res.write(chunk)) return undefined;
    return new Promise((resolve) => (this.#wake = resolve));
  }
}
