import type { WriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { ActiveRequest } from '../../chain/stage';
import type { StoredFile } from '../../contracts/stored-file';
import { BadRequestError, PayloadTooLargeError } from '../../errors/status-errors';
import { LevelCount } from '../../formats/level-count';
import { checkFieldDepth, checkFieldName } from '../../formats/urlencoded';
import { isJsonType, type BodyType } from './body-type';
import { ByteCollector } from './byte-collector';
import { contentOf, statesMoreThan } from './inflate';
import { MultipartParser, type PartSink } from './multipart-parser';
import type { PartHead } from './part-head';
import { withoutFolders } from './part-names';
import { decodePartText } from './part-text';
import { refuseBody } from './read-bytes';
import type { FieldPart, Multipart } from './received-body';
import { TemporaryFiles } from './temporary-files';
import type { UploadRules } from './upload-rules';

/** How many bytes the boundaries and the headers of parts may take, in addition to the body's limit. */
const FRAMING = 1024 * 1024;

/** Streams the files of one multipart body to disk, and collects its fields. */
export class MultipartReader {
  readonly #request: ActiveRequest;
  readonly #rules: UploadRules;
  readonly #limit: number;
  readonly #parser: MultipartParser;
  readonly #levels: LevelCount;
  readonly #disk = new TemporaryFiles();
  readonly #fields: FieldPart[] = [];
  readonly #files = new Map<string, StoredFile[]>();
  #content: Readable | undefined = undefined;
  #fieldCount = 0;
  #fieldBytes = 0;
  #bytesOutsideFiles = 0;
  #isStopped = false;

  /** `limit` is the most bytes that the parts other than files may have together. */
  constructor(request: ActiveRequest, { boundary }: BodyType, rules: UploadRules, limit: number) {
    this.#request = request;
    this.#rules = rules;
    this.#limit = limit;
    this.#levels = new LevelCount(request.settings.limits.fields, 'form');
    this.#parser = new MultipartParser(boundary, (head) =>
      rules.isFile(head) ? this.#fileSink(head) : this.#fieldSink(head),
    );
  }

  /** Reads the request, or its `bytes` if they are in memory. `done` is called only if the whole body is valid. */
  read(bytes: Buffer | undefined, done: (multipart: Multipart) => void): void {
    const { req, end } = this.#request;
    if (!bytes && statesMoreThan(req, this.#limit + FRAMING + this.#rules.maxBytes)) {
      return this.#refuse(this.#rules.maxBytes === 0 ? this.#fieldsTooLarge() : this.#bodyTooLarge());
    }
    const content = (this.#content = bytes ? Readable.from([bytes]) : contentOf(req));
    if (content.readableEncoding) {
      throw new Error('Multipart needs the bytes of the request, but an earlier step has called req.setEncoding().');
    }
    const finish = (): void => {
      this.#parser.end();
      const multipart = { fields: this.#fields, fieldBytes: this.#fieldBytes, files: this.#files };
      void this.#disk.allClosed().then(() => this.#isStopped || done(multipart));
    };

    end.onRelease(() => {
      this.#stop();
      return this.#disk.remove();
    });
    if (content !== req) content.on('error', this.#refuse);
    content.on('data', this.#guarded(this.#write)).on('end', this.#guarded(finish)).resume();
  }

  readonly #write = (chunk: Buffer): void => {
    this.#bytesOutsideFiles += chunk.length;
    this.#parser.write(chunk);
    if (this.#bytesOutsideFiles > this.#limit + FRAMING) throw this.#fieldsTooLarge();
  };

  #fieldSink({ name, fileName, mediaType, charset }: PartHead): PartSink {
    this.#countField();
    checkFieldName(name, 'form');
    checkFieldDepth(name, this.#request.settings.limits.depth);
    this.#levels.add(name);
    const content = new ByteCollector();
    return {
      write: (bytes) => {
        content.add(bytes);
        if (content.size > this.#limit) throw this.#fieldsTooLarge();
      },
      end: () => {
        const text = decodePartText(content.toBuffer(), charset, `the field "${name.slice(0, 100)}"`);
        this.#fieldBytes += Buffer.byteLength(name) + Buffer.byteLength(text);
        if (this.#fieldBytes > this.#limit) throw this.#fieldsTooLarge();
        this.#fields.push({ name, text: text.replace(/^\ufeff/, ''), isJson: isJsonType(mediaType), fileName });
      },
    };
  }

  #fileSink({ name, fileName = '', mediaType }: PartHead): PartSink {
    const field = this.#rules.fieldOf(name);
    const file = { name: withoutFolders(fileName), type: mediaType, size: 0, path: '' };
    // For an empty file input, browsers send a part with no file name and no bytes. That part is not a file.
    let target = file.name === '' ? undefined : this.#store(field, file);
    return {
      write: (bytes) => {
        target ??= this.#store(field, file);
        file.size += bytes.length;
        this.#bytesOutsideFiles -= bytes.length;
        this.#rules.checkSize(field, file.size);
        if (!target.write(bytes)) this.#content!.pause();
      },
      end: () => void (target ? target.end() : this.#countField()),
    };
  }

  #store(field: string, file: StoredFile & { path: string }): WriteStream {
    this.#rules.accept(field, file.type);
    const target = this.#disk.create();
    file.path = target.path as string;
    this.#files.set(field, [...(this.#files.get(field) ?? []), file]);
    const resume = this.#guarded(() => void this.#content!.resume());
    // A stream that has been ended emits no `drain`.
    return target.on('error', this.#refuse).on('drain', resume).on('finish', resume);
  }

  #countField(): void {
    const { fields } = this.#request.settings.limits;
    if (++this.#fieldCount > fields) throw new BadRequestError(`The form has more than ${fields} fields.`);
  }

  #fieldsTooLarge(): PayloadTooLargeError {
    return new PayloadTooLargeError(`Apart from its files, the body is larger than ${this.#limit} bytes.`);
  }

  #bodyTooLarge(): PayloadTooLargeError {
    return new PayloadTooLargeError(
      `The body is larger than this route takes: ${this.#rules.describeSizes()}, and ${this.#limit} bytes of other fields.`,
    );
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
    refuseBody(this.#request, error);
  };

  #stop(): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    // The request may be paused while a file is written. Its connection is blocked until the rest has been read.
    if (this.#content === this.#request.req) this.#content.resume();
    else this.#content?.destroy();
  }
}
