import { createWriteStream, promises, type WriteStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The temporary files of one request. */
export class TemporaryFiles {
  readonly #files: { readonly stream: WriteStream; readonly closed: Promise<void> }[] = [];

  create(): WriteStream {
    // The folder is shared: `wx` follows no link that someone has put there, and the mode keeps other users out.
    const stream = createWriteStream(join(tmpdir(), `tramline-upload-${crypto.randomUUID()}`), {
      flags: 'wx',
      mode: 0o600,
    });
    this.#files.push({ stream, closed: new Promise((resolve) => stream.once('close', () => resolve())) });
    return stream;
  }

  async allClosed(): Promise<void> {
    await Promise.all(this.#files.map(({ closed }) => closed));
  }

  /** Removes the files that the handler has not moved. */
  async remove(): Promise<void> {
    for (const { stream } of this.#files) stream.destroy();
    // A file that is still being opened would appear after its removal.
    await this.allClosed();
    await Promise.all(this.#files.map(({ stream }) => promises.rm(stream.path, { force: true })));
  }
}
