import { Matches, MaxLength } from 'class-validator';
import { applyDecorators } from 'tramline';

/** Text that is not blank, and that PostgreSQL can store. */
export const IsText = (maxLength: number) =>
  applyDecorators(
    MaxLength(maxLength),
    Matches(/\S/, { message: '$property must not be blank' }),
    Matches(/^[^\0]*$/, { message: '$property must not contain the character NUL' }),
  );
