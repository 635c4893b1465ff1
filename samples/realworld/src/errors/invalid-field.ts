import { ValidationError } from 'tramline';

/** A fault in the input that no DTO can see. The client gets it in the same form as those that one can. */
export function invalidField(field: string, fault: string): ValidationError {
  return new ValidationError([{ in: 'body', path: field, message: `${field} ${fault}` }]);
}
