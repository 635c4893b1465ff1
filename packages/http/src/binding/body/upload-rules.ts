import type { UploadParameterPlan } from '../../compile/input/parameter-plan';
import type { Limits } from '../../contracts/app-options';
import type { StoredFile } from '../../contracts/stored-file';
import { PayloadTooLargeError, UnsupportedMediaTypeError } from '../../errors/status-errors';
import { ValidationError } from '../../errors/validation-error';

/** Holds the files of one request to what its route declares. Its methods throw the refusal. */
export class UploadRules {
  readonly #uploads: readonly UploadParameterPlan[];
  readonly #limits: Limits;
  readonly #admitted: string[] = [];

  constructor(uploads: readonly UploadParameterPlan[], limits: Limits) {
    this.#uploads = uploads;
    this.#limits = limits;
  }

  /** Counts a file that is about to arrive. */
  admit(field: string, type: string): void {
    const { many, types } = this.#planOf(field);
    if (!many && this.#admitted.includes(field)) throw invalid(field, `${field} takes only one file`);
    if (this.#admitted.push(field) > this.#limits.files) {
      throw new PayloadTooLargeError(`The request has more than ${this.#limits.files} files.`);
    }
    if (types && !types.some((pattern) => fits(type, pattern.toLowerCase()))) {
      throw new UnsupportedMediaTypeError(`The file in "${field}" must be ${types.join(' or ')}, not ${type}.`);
    }
  }

  checkSize(field: string, size: number): void {
    const maxSize = this.#planOf(field).maxSize ?? this.#limits.fileSize;
    if (size > maxSize) throw new PayloadTooLargeError(`The file in "${field}" is larger than ${maxSize} bytes.`);
  }

  /** Checks files that were stored for another route, which then forwarded the request. */
  admitStored(files: ReadonlyMap<string, readonly StoredFile[]>): void {
    for (const [field, stored] of files) {
      for (const { type, size } of stored) {
        this.admit(field, type);
        this.checkSize(field, size);
      }
    }
  }

  #planOf(field: string): UploadParameterPlan {
    const plan = this.#uploads.find(({ name }) => name === field);
    if (plan) return plan;
    const declared = this.#uploads.map(({ name }) => name).join(' or ');
    throw invalid(field.slice(0, 100), `No file is expected here. Send files as ${declared}`);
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
