import type { UploadParameterPlan } from '../../compile/input/parameter-plan';
import type { Limits } from '../../contracts/app-options';
import { PayloadTooLargeError, UnsupportedMediaTypeError } from '../../errors/status-errors';
import { ValidationError } from '../../errors/validation-error';
import { isJsonType } from './body-type';
import { fieldAt, type DeclaredField } from './declared-field';
import type { PartHead } from './part-head';
import type { Multipart } from './received-body';

/** The file name that browsers give to a Blob, which has none of its own. */
const BLOB_NAME = 'blob';

/**
 * Checks the files of one request against what its route declares. Its methods throw a 4xx for a file that is refused.
 */
export class UploadRules {
  readonly #uploads: readonly UploadParameterPlan[];
  readonly #body: DeclaredField | undefined;
  readonly #limits: Limits;
  readonly #accepted: string[] = [];

  /** `body` is undefined for a route that takes nothing but files. */
  constructor(uploads: readonly UploadParameterPlan[], body: DeclaredField | undefined, limits: Limits) {
    this.#uploads = uploads;
    this.#body = body;
    this.#limits = limits;
  }

  /** The most bytes that all files of a valid request can have together. */
  get maxBytes(): number {
    const { files } = this.#limits;
    return this.#uploads.reduce((sum, plan) => sum + this.#maxSizeOf(plan) * (plan.many ? files : 1), 0);
  }

  describeSizes(): string {
    const { files } = this.#limits;
    return this.#uploads
      .map((plan) => `${plan.many ? `${files} files` : 'a file'} of ${this.#maxSizeOf(plan)} bytes in "${plan.name}"`)
      .join(', ');
  }

  isFile({ name, fileName, mediaType }: PartHead): boolean {
    if (fileName === undefined) return mediaType === 'application/octet-stream';
    return !isJsonType(mediaType) || !this.#isJsonValue(name, fileName);
  }

  /**
   * Whether a JSON part with a file name is a value, and not a file. A browser can give a part a type only by sending
   * it as a file. But a real file in a wrong field must be refused, and not silently dropped.
   */
  #isJsonValue(name: string, fileName: string): boolean {
    const field = this.fieldOf(name);
    if (!this.#body || this.#uploads.some((plan) => plan.name === field)) return false;
    return fileName === BLOB_NAME || fieldAt(this.#body, name) !== undefined;
  }

  /** Counts a file that is about to arrive. */
  accept(field: string, type: string): void {
    const { many, types } = this.#planOf(field);
    if (!many && this.#accepted.includes(field)) throw invalid(field, `${field} takes only one file`);
    if (this.#accepted.push(field) > this.#limits.files) {
      throw new PayloadTooLargeError(`The request has more than ${this.#limits.files} files.`);
    }
    if (types && !types.some((pattern) => fits(type, pattern.toLowerCase()))) {
      throw new UnsupportedMediaTypeError(`The file in "${field}" must be ${types.join(' or ')}, not ${type}.`);
    }
  }

  checkSize(field: string, size: number): void {
    const maxSize = this.#maxSizeOf(this.#planOf(field));
    if (size > maxSize) throw new PayloadTooLargeError(`The file in "${field}" is larger than ${maxSize} bytes.`);
  }

  /** Checks files that were stored for another route, which then forwarded the request. */
  acceptStored({ files, fields }: Multipart): void {
    for (const { name, fileName } of fields) {
      if (fileName === undefined || this.#isJsonValue(name, fileName)) continue;
      const field = this.#planOf(this.fieldOf(name)).name;
      throw invalid(field, `${field} cannot be a JSON file here, because a JSON part is read as a value`);
    }
    for (const [field, stored] of files) {
      for (const { type, size } of stored) {
        this.accept(field, type);
        this.checkSize(field, size);
      }
    }
  }

  #maxSizeOf({ maxSize }: UploadParameterPlan): number {
    return maxSize ?? this.#limits.fileSize;
  }

  #planOf(field: string): UploadParameterPlan {
    const plan = this.#uploads.find(({ name }) => name === field);
    if (plan) return plan;
    const declared = this.#uploads.map(({ name }) => name).join(' or ');
    const remedy = declared === '' ? 'This route takes fields, and no files' : `Send files as ${declared}`;
    throw invalid(field.slice(0, 100), `No file is expected here. ${remedy}`);
  }

  /** The declared field that a part belongs to. Many clients add `[]` or `[0]` to the name of a list. */
  fieldOf(partName: string): string {
    return this.#uploads.some(({ name }) => name === partName) ? partName : partName.replace(/\[\d*\]$/, '');
  }
}

function fits(type: string, pattern: string): boolean {
  return pattern === type || pattern === '*/*' || (pattern.endsWith('/*') && type.startsWith(pattern.slice(0, -1)));
}

function invalid(path: string, message: string): ValidationError {
  return new ValidationError([{ in: 'body', path, message }]);
}
