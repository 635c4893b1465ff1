import { BadRequestError } from './status-errors';

/** One thing wrong with a request's input. */
export interface ValidationIssue {
  /** The part of the request. */
  readonly in: 'path' | 'query' | 'header' | 'cookie' | 'body';
  /** The field, such as `lines[1].sku`. Empty for the whole body. */
  readonly path: string;
  readonly message: string;
  /**
   * What refused the value: class-validator's name for a rule or a type, such as `isEmail` or `isInt`; `required`;
   * `unknown`; or a schema's own code. It is for filters, and is not enumerable, so it is not sent.
   */
  readonly rule?: string;
  /** The `context` option of the decorator. It is not enumerable either. */
  readonly context?: unknown;
}

/** A response lists no more than this, so that a huge invalid body cannot make a huge response. */
export const MAX_ISSUES = 100;

/** 400: the input is not what the handler's signature says. The response lists `errors`. */
export class ValidationError extends BadRequestError {
  /** At most 100. */
  readonly errors: readonly ValidationIssue[];

  constructor(errors: readonly ValidationIssue[], detail = 'The request is not valid.') {
    super(detail);
    this.errors = errors.length > MAX_ISSUES ? errors.slice(0, MAX_ISSUES) : errors;
  }
}
