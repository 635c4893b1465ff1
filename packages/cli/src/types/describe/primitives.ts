import type ts from '../compiler/typescript';
import type { Compilation } from '../compiler/compilation';
import type { Draft } from './draft';
import { describeTemplate } from './templates';

/** Undefined for a type that has parts. */
export function describePrimitive(compilation: Compilation, type: ts.Type): Draft | undefined {
  const { TypeFlags } = compilation.ts;
  const { flags } = type;
  if (flags & (TypeFlags.Any | TypeFlags.Unknown)) return 'any';
  if (flags & TypeFlags.String) return 'string';
  if (flags & TypeFlags.Number) return 'number';
  if (flags & TypeFlags.Boolean) return 'boolean';
  if (flags & TypeFlags.BigIntLike) return 'bigint';
  if (flags & TypeFlags.Null) return 'null';
  if (flags & TypeFlags.VoidLike) return 'undefined';
  if (flags & TypeFlags.Never) return 'never';
  if (flags & TypeFlags.NonPrimitive) return 'nonPrimitive';
  if (flags & (TypeFlags.StringLiteral | TypeFlags.NumberLiteral)) {
    return { kind: 'literal', value: (type as ts.StringLiteralType | ts.NumberLiteralType).value };
  }
  if (flags & TypeFlags.BooleanLiteral)
    return { kind: 'literal', value: compilation.checker.typeToString(type) === 'true' };
  if (flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) return describeTemplate(compilation, type);
  // A member of an enum whose value is computed at run time.
  return flags & TypeFlags.Enum && !(flags & TypeFlags.Union) ? 'number' : undefined;
}
