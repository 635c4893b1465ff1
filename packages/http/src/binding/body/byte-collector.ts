/** Each chunk takes far more memory than one byte, so many small chunks are joined while they arrive. */
const MAX_LOOSE_CHUNKS = 1024;

/** Keeps chunks until they are wanted as one Buffer. */
export class ByteCollector {
  size = 0;
  readonly #chunks: Buffer[] = [];
  #joined = 0;

  add(chunk: Buffer): void {
    const chunks = this.#chunks;
    this.size += chunk.length;
    if (chunks.push(chunk) - this.#joined === MAX_LOOSE_CHUNKS) {
      this.#joined = chunks.push(Buffer.concat(chunks.splice(this.#joined)));
    }
  }

  toBuffer(): Buffer {
    return this.#chunks.length === 1 ? this.#chunks[0]! : Buffer.concat(this.#chunks, this.size);
  }
}
