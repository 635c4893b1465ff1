import { ValidateBy, type ValidationOptions } from 'class-validator';

interface TextOptions extends Pick<ValidationOptions, 'each'> {
  min?: number;
  max?: number;
  mayBeBlank?: boolean;
}

/** PostgreSQL refuses NUL, and UTF-8 has no spelling for half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** A string that the database will give back exactly as it was sent. */
export function IsText({ min = 0, max = Infinity, mayBeBlank = false, each }: TextOptions): PropertyDecorator {
  const faultOf = (value: unknown): string | undefined => {
    if (value === undefined) return 'is required';
    if (typeof value !== 'string') return 'must be a string';
    if (!mayBeBlank && value.trim() === '') return 'must not be blank';
    if (value.length < min) return `must be at least ${min} characters long`;
    if (value.length > max) return `must be at most ${max} characters long`;
    return UNSTORABLE.test(value) ? 'must not contain NUL or a lone surrogate' : undefined;
  };
  return ValidateBy(
    { name: 'isText', validator: { validate: (value) => faultOf(value) === undefined } },
    {
      each,
      message: ({ property, value }) =>
        each && Array.isArray(value)
          ? `each value in ${property} ${value.map(faultOf).find(Boolean)}`
          : `${property} ${faultOf(value)}`,
    },
  );
}
