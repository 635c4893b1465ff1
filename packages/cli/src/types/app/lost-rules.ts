// A type that renames keys, such as `SnakeCased<User>`, keeps no link to the class that it was made from.
import type ts from '../compiler/typescript';
import { childrenOf, type Draft } from '../describe/draft';
import type { Binding } from '../source/bindings';
import type { ClassValue } from '../source/classes';
import type { Sources } from '../source/sources';
import { annotationOf, symbolAt } from '../source/syntax';

/** The classes with rules that are type arguments in what is written at `site`, and whose rules cover no field of it. */
export function lostRulesOf(
  sources: Sources,
  site: ts.Node,
  draft: Draft,
  hasRules: (value: ClassValue) => boolean,
): ClassValue[] {
  const named = classArgumentsIn(sources, annotationOf(site)).filter(hasRules);
  if (named.length === 0) return [];
  const covering = new Set<Binding | undefined>();
  // Iterating over a Set reaches what is added on the way, once each.
  const drafts = new Set([draft]);
  for (const each of drafts) {
    for (const child of childrenOf(each)) drafts.add(child);
    if (typeof each === 'string' || each.kind !== 'object') continue;
    for (const { from } of each.fields) covering.add(from ?? each.class);
  }
  const isCovered = (value: ClassValue): boolean => covering.has(sources.classes.bindingOf(value));
  return covering.has(undefined) ? named.filter((value) => !isCovered(value)) : [];
}

function classArgumentsIn(sources: Sources, written: ts.TypeNode | undefined): ClassValue[] {
  const { ts } = sources;
  const found = new Set<ClassValue>();
  const nodes = new Set([written]);
  for (const node of nodes) {
    if (!node) continue;
    if (ts.isArrayTypeNode(node)) nodes.add(node.elementType);
    if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) for (const part of node.types) nodes.add(part);
    if (!ts.isTypeReferenceNode(node)) continue;
    const symbol = symbolAt(sources, node.typeName);
    const [declaration] = symbol ? sources.declarationsOf(symbol) : [];
    const value = sources.classes.ofSymbol(symbol);
    if (value && ts.isTypeReferenceNode(node.parent)) found.add(value);
    if (declaration && ts.isTypeAliasDeclaration(declaration) && !declaration.typeParameters)
      nodes.add(declaration.type);
    for (const argument of node.typeArguments ?? []) nodes.add(argument);
  }
  return [...found];
}
