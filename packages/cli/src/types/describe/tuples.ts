import type ts from '../compiler/typescript';
import type { Compilation } from '../compiler/compilation';
import type { Draft } from './draft';
import type { PartDescriber } from './objects';

export function describeTuple(compilation: Compilation, parts: PartDescriber, type: ts.Type, site: ts.Node): Draft {
  const { ElementFlags } = compilation.ts;
  const { elementFlags } = compilation.targetOf(type) as ts.TupleType;
  const args = compilation.checker.getTypeArguments(type as ts.TypeReference);
  const all = elementFlags.map((flags, index): Draft => {
    if (flags & ElementFlags.Variadic) return 'any';
    return flags & ElementFlags.Optional
      ? parts.describeOptional(args[index]!, site).type
      : parts.describe(args[index]!, site);
  });
  const restAt = elementFlags.findIndex((flags) => flags & ElementFlags.Variable);
  const elements = restAt < 0 ? all : all.slice(0, restAt);
  const tail = restAt < 0 ? [] : all.slice(restAt + 1);
  const required = elementFlags.slice(0, elements.length).filter((flags) => flags & ElementFlags.Required).length;
  return { kind: 'tuple', elements, required, rest: all[restAt], tail: tail.length > 0 ? tail : undefined };
}

/** The first elements that a list must have, as in `T[] & { 0: T }`. */
export function requiredElementsOf({ ts, checker }: Compilation, list: ts.Type): ts.Type[] {
  const properties = checker.getPropertiesOfType(list);
  const elements: ts.Type[] = [];
  for (;;) {
    const next = properties.find(({ name }) => name === String(elements.length));
    if (!next || next.flags & ts.SymbolFlags.Optional) return elements;
    elements.push(checker.getTypeOfSymbol(next));
  }
}

export function hasFixedLength({ ts, checker }: Compilation, list: ts.Type): boolean {
  const length = checker.getPropertiesOfType(list).find(({ name }) => name === 'length');
  return length !== undefined && (checker.getTypeOfSymbol(length).flags & ts.TypeFlags.NumberLiteral) !== 0;
}
