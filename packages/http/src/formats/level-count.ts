import { BadRequestError } from '../errors/status-errors';

/** Far more than a real form has on average. */
const LEVELS_PER_FIELD = 16;

/** This many levels are always allowed, even if the limit on fields is low. */
export const MIN_LEVELS = 16_000;

/** Levels past this in one name are not counted. The limit on depth refuses such a name, with a clearer message. */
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
