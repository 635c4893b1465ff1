import { oneOf, type Field, type FieldPlan, type Shape } from '@tramline/http';
import type { ApiPropertyOptions, DescribedType } from '../decorators/property';
import { resolved } from './components';
import { orNull, type Direction, type JsonSchema, type Property } from './json-schema';
import type { Presence } from './presence';
import { withRules } from './rule-keywords';

/** All that is known of one field. */
export interface FieldFacts extends Presence {
  readonly name: string;
  /** The schema of its type. It is not asked for if `@ApiProperty` gives another, which leaves no unused component. */
  readonly schema: () => JsonSchema;
  readonly note: ApiPropertyOptions;
  /** Where its rules are. */
  readonly plan?: FieldPlan;
  /** Where its doc comment is. */
  readonly declared?: Field<Shape>;
  readonly default?: unknown;
  /** Text has no null. */
  readonly isText?: boolean;
}

interface TypeWriter {
  readonly direction: Direction;
  ofType(type: DescribedType): JsonSchema;
}

/** A field's type with its rules and words. What `@ApiProperty` says wins. */
export function propertyOf(facts: FieldFacts, writer: TypeWriter): Property {
  const { name, note, plan, declared, isText } = facts;
  const { required = facts.required, nullable = facts.nullable, example } = note;
  const { description = declared?.description, deprecated = declared?.deprecated } = note;
  const choice = note.enum && writer.ofType(oneOf(note.enum));
  const base = note.type ? writer.ofType(note.type) : facts.schema();
  const typed = choice ? withItems(base, choice) : base;
  const ruled = plan?.rules.length ? withRules(writtenOut(typed), plan, writer.direction) : typed;
  const value = { ...ruled, ...note.schema };
  const schema = {
    default: facts.default,
    ...(nullable && !isText ? orNull(value) : value),
    ...(description !== undefined && { description }),
    ...(example !== undefined && { examples: [example] }),
    ...(deprecated && { deprecated }),
  };
  return { name, schema, required };
}

function withItems(schema: JsonSchema, innermost: JsonSchema): JsonSchema {
  return schema.items ? { ...schema, items: withItems(schema.items, innermost) } : innermost;
}

/** Rules need to see the type of a string or a list, which a reference hides. */
function writtenOut(schema: JsonSchema): JsonSchema {
  const target = resolved(schema);
  return (target.type === 'string' && !target.enum) || target.type === 'array' ? target : schema;
}
