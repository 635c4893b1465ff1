import { FIELD_TYPE, noteField, type ValueType } from '@tramline/http';

/** A type, or an arrow function that gives one. That can name a class that is declared later, or in an import cycle. */
export type DescribedType = ValueType | (() => DescribedType) | readonly [DescribedType];

/** What `@ApiProperty` takes. */
export interface ApiPropertyOptions {
  /** Markdown. */
  description?: string;
  /** A value that the docs page shows, and fills its requests with. */
  example?: unknown;
  /** For a type that the compiler erases, such as `[String]` or `() => [Order]`, or that a transform changes. */
  type?: DescribedType;
  /** The values that the field can have, or each item if it is a list: an enum, or a list of values. */
  enum?: readonly (string | number | boolean)[] | Readonly<Record<string, string | number>>;
  /** Default: in a request, what the rules say; in a response, true unless the field has `@IsOptional()`. */
  required?: boolean;
  /** Default: true if the field has `@IsOptional()`. */
  nullable?: boolean;
  /** Marks the field as deprecated. */
  deprecated?: boolean;
  /** JSON Schema keywords that go on top of the rest, such as those that a rule of your own enforces. */
  schema?: Readonly<Record<string, unknown>>;
}

const NOTE = Symbol('ApiProperty');

/**
 * Describes a field of a DTO, and checks nothing. Like any decorator, it makes the compiler record the field's type.
 *
 * @example
 * // @ApiProperty({ description: 'In cents.', example: 1250 }) total!: number;
 */
export function ApiProperty(options: ApiPropertyOptions = {}): PropertyDecorator {
  return (prototype, property) => {
    // A decorator of the user's own may have applied this one already.
    const earlier: ApiPropertyOptions = Reflect.getOwnMetadata(NOTE, prototype, property) ?? {};
    const note = { ...earlier, ...options, schema: { ...earlier.schema, ...options.schema } };
    Reflect.defineMetadata(NOTE, note, prototype, property);
    noteField(prototype, property);
    // The document leaves out what the named class hides, so the server must not send that either.
    if (note.type) Reflect.defineMetadata(FIELD_TYPE, note.type, prototype, property);
  };
}

/** What `@ApiProperty` says of a field, in its class or an ancestor. */
export function noteOn(type: { readonly prototype: object }, property: string): ApiPropertyOptions {
  return Reflect.getMetadata(NOTE, type.prototype, property) ?? {};
}
