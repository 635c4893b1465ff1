import { BadRequestError } from '../errors/status-errors';

/** Far more than a real form has on average. */
const LEVELS_PER_FIELD = 16;

/** So many levels are allowed however low the limit on fields is. */
export const MIN_LEVELS = 16_000;

/** One name that is deeper than this is left to the limit on depth, whose message says more. */
const MAX_COUNTED = 100;

/** Bounds the brackets in all the names of a form together. Each becomes an object, which costs far more than its bytes. */
export class LevelCount {
  readonly #max: number;
  readonly #subject: string;
  #count = 0;

  /** `subject` is `query` or `form`, for the error. */
  constructor(maxFields: number, subject: string) {
    this.#max = Math.max(LEVELS_PER_FIELD * maxFields, MIN_LEVELS);
    this.#subject = subject;
  }

  add(name: string): void {
    this.#count += name.split('[', MAX_COUNTED).length - 1;
    if (this.#count <= this.#max) return;
    throw new BadRequestError(
      `The names of the ${this.#subject} have more than ${this.#max} levels of brackets together. Send JSON.`,
    );
  }
}
