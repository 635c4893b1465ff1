import type { Busboy, FieldInfo, FileInfo } from 'busboy';
import type { WriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { Exchange } from '../../chain/exchange';
import type { StoredFile } from '../../contracts/stored-file';
import { BadRequestError, PayloadTooLargeError } from '../../errors/status-errors';
import { addField, checkFieldDepth, emptyFields } from '../../message/urlencoded';
import type { BodyType } from './body-type';
import { contentOf } from './inflate';
import { PartHeads } from './part-heads';
import { unescapeName, withoutFolders } from './part-names';
import { PartText } from './part-text';
import { refuseBody } from './read-bytes';
import type { Multipart } from './received-body';
import { TemporaryFiles } from './temporary-files';
import type { UploadRules } from './upload-rules';

/** Room, beyond the body's limit, for boundaries and headers, and for file data that has not been counted yet. */
const FRAMING = 1024 * 1024;

const UNREADABLE_PART =
  'A part of the multipart body cannot be read. Each needs a Content-Disposition such as ' +
  '`form-data; name="a"; filename="b.txt"`, with any quote or backslash in a name escaped.';

/** Streams the files of one multipart body to disk, and collects its fields. */
export class MultipartReader {
  readonly #exchange: Exchange;
  readonly #rules: UploadRules;
  readonly #limit: number;
  readonly #parser: Busboy;
  readonly #heads: PartHeads;
  readonly #text = new PartText();
  readonly #disk = new TemporaryFiles();
  readonly #fields = emptyFields();
  readonly #files = new Map<string, StoredFile[]>();
  #fieldCount = 0;
  #fieldBytes = 0;
  #bytesOutsideFiles = 0;
  #isStopped = false;
  #disconnect: (() => void) | undefined = undefined;

  /** `limit` bounds all that is not a file. */
  constructor(exchange: Exchange, { boundary }: BodyType, rules: UploadRules, limit: number) {
    this.#exchange = exchange;
    this.#rules = rules;
    this.#limit = limit;
    this.#parser = createParser(boundary, limit);
    this.#heads = new PartHeads(boundary!);
  }

  /** Reads the request, or its `bytes` if they are in memory. `done` is not called unless all of it is in order. */
  read(bytes: Buffer | undefined, done: (multipart: Multipart) => void): void {
    const { req, ending } = this.#exchange;
    const parser = this.#parser;
    const content = bytes ? Readable.from([bytes]) : contentOf(req);
    const watch = this.#guarded((chunk: Buffer) => {
      this.#text.remember(chunk);
      this.#heads.scan(chunk);
      this.#bytesOutsideFiles += chunk.length;
      if (this.#bytesOutsideFiles > this.#limit + FRAMING) throw this.#fieldsTooLarge();
    });

    parser.on('field', this.#guarded(this.#onField));
    parser.on('file', (name, part, info) => {
      // The parser reports the same error.
      part.on('error', () => {});
      this.#guarded(this.#onFile)(name, part, info);
    });
    parser.on('error', (cause) =>
      this.#refuse(new BadRequestError('The multipart body is malformed or cut short.', { cause })),
    );
    parser.on('finish', () => {
      if (!this.#heads.areAllTaken) return this.#refuse(new BadRequestError(UNREADABLE_PART));
      const multipart = { fields: this.#fields, fieldBytes: this.#fieldBytes, files: this.#files };
      void this.#disk.allClosed().then(() => this.#isStopped || done(multipart));
    });
    if (content !== req) content.on('error', this.#refuse);
    content.on('data', watch).pipe(parser);

    this.#disconnect = () => {
      content.off('data', watch).unpipe(parser);
      if (content !== req) content.destroy();
      // busboy cannot be destroyed from inside one of its own events.
      process.nextTick(() => parser.destroy());
    };
    ending.onRelease(() => {
      this.#stop();
      return this.#disk.remove();
    });
  }

  readonly #onField = (partName: string | undefined, text: string | undefined, info: FieldInfo): void => {
    const name = this.#nameOf(partName, 'a field name');
    const { saysAscii } = this.#takePart(info);
    this.#countField();
    checkFieldDepth(name, this.#exchange.runtime.settings.limits.depth);
    this.#fieldBytes += Buffer.byteLength(name) + Buffer.byteLength(text ?? '');
    if (info.valueTruncated || this.#fieldBytes > this.#limit) throw this.#fieldsTooLarge();
    const subject = `the field "${name.slice(0, 100)}"`;
    const value = this.#text.verify(text, subject);
    if (saysAscii && /[^\0-\x7f]/.test(value))
      throw new BadRequestError(`The bytes of ${subject} are not valid US-ASCII.`);
    addField(this.#fields, name, value.replace(/^\ufeff/, ''), 'form');
  };

  readonly #onFile = (partName: string | undefined, part: Readable, info: FileInfo): void => {
    this.#takePart(info);
    const field = this.#rules.fieldOf(this.#nameOf(partName, 'a field name'));
    const name = withoutFolders(this.#nameOf(info.filename, 'a file name'));
    const file = { name, type: info.mimeType, size: 0, path: '' };
    // For an input that was left alone, browsers send a part with no name and no bytes. That is no file.
    let target = file.name === '' ? undefined : this.#store(field, file, part);
    const write = (chunk: Buffer): void => {
      target ??= this.#store(field, file, part);
      file.size += chunk.length;
      this.#bytesOutsideFiles -= chunk.length;
      this.#rules.checkSize(field, file.size);
      if (!target.write(chunk)) part.pause();
    };
    part.on('data', this.#guarded(write));
    part.on(
      'end',
      this.#guarded(() => void (target ? target.end() : this.#countField())),
    );
  };

  #store(field: string, file: StoredFile & { path: string }, part: Readable): WriteStream {
    this.#rules.admit(field, file.type);
    const target = this.#disk.create();
    file.path = target.path as string;
    this.#files.set(field, [...(this.#files.get(field) ?? []), file]);
    return target.on('error', this.#refuse).on('drain', () => part.resume());
  }

  #takePart({ encoding }: FieldInfo | FileInfo): { saysAscii: boolean } {
    if (/^(7bit|8bit|binary)?\s*$/.test(encoding)) return this.#heads.take();
    throw new BadRequestError(
      `The Content-Transfer-Encoding "${encoding.slice(0, 40)}" is not supported. Send the bytes as they are.`,
    );
  }

  #nameOf(name: string | undefined, subject: string): string {
    return unescapeName(this.#text.verify(name ?? '', subject));
  }

  #countField(): void {
    const { fields } = this.#exchange.runtime.settings.limits;
    if (++this.#fieldCount > fields) throw new BadRequestError(`The form has more than ${fields} fields.`);
  }

  #fieldsTooLarge(): PayloadTooLargeError {
    return new PayloadTooLargeError(`Apart from its files, the body is larger than ${this.#limit} bytes.`);
  }

  /** Makes a listener whose throw refuses the request, and which does nothing after a refusal. */
  #guarded<Args extends unknown[]>(listener: (...args: Args) => void): (...args: Args) => void {
    return (...args) => {
      try {
        if (!this.#isStopped) listener(...args);
      } catch (error) {
        this.#refuse(error);
      }
    };
  }

  readonly #refuse = (error: unknown): void => {
    if (this.#isStopped) return;
    this.#stop();
    refuseBody(this.#exchange, error);
  };

  #stop(): void {
    if (!this.#isStopped) this.#disconnect?.();
    this.#isStopped = true;
  }
}

function createParser(boundary: string | undefined, limit: number): Busboy {
  if (!boundary || !/^[ -~]{1,200}$/.test(boundary)) {
    throw new BadRequestError('The Content-Type has no valid boundary. With FormData, let the client set that header.');
  }
  const busboy: typeof import('busboy') = require('busboy');
  return busboy({
    // Written anew, because busboy is stricter about this header than clients are.
    headers: { 'content-type': `multipart/form-data; boundary="${boundary.replace(/["\\]/g, '\\$&')}"` },
    defParamCharset: 'utf8',
    // Folders are taken off after a name is decoded: base64 has slashes of its own, and may hide others.
    preservePath: true,
    // busboy calls a field truncated as soon as it reaches the limit.
    limits: { fieldSize: limit + 1 },
  });
}
