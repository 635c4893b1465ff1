// Where two types meet, the compiler keeps only the wider one: `row ?? {}` has the type `{}`. A result is cut down to its
// type, so an inferred one would lose data that the code plainly returns.
import type ts from '../compiler/typescript';
import { builtInOf, isEmptyType } from '../describe/built-ins';
import { isData } from '../describe/is-data';
import type { Sources } from '../source/sources';
import { annotationOf, initializerOf, isFunction, returnedBy, symbolAt } from '../source/syntax';

/** A choice between values, and the fields that its type has lost. */
export interface LostFields {
  readonly place: ts.Node;
  readonly names: readonly string[];
}

/** Follows a method's result back through the code, as far as no type is written. */
export function lostFieldsOf(sources: Sources, method: ts.FunctionLikeDeclaration): LostFields[] {
  const { ts, checker } = sources;
  const lost: LostFields[] = [];
  // Iterating over a Set reaches what is added on the way, once each.
  const nodes = new Set<ts.Node>([method]);
  for (const node of nodes) {
    if (annotationOf(node)) continue;
    const choices = choicesOf(sources, node);
    for (const each of [...choices, ...originsOf(sources, node)]) nodes.add(each);
    if (choices.length < 2) continue;
    const signature = isFunction(sources, node) ? checker.getSignatureFromDeclaration(node) : undefined;
    const joined = signature ? checker.getReturnTypeOfSignature(signature) : checker.getTypeAtLocation(node);
    const kept = keptFieldsOf(sources, node, choices, joined);
    const given = choices.flatMap((each) => fieldsOf(sources, checker.getTypeAtLocation(each)) ?? []);
    const names = [...new Set(given)].filter((name) => kept && !kept.includes(name));
    if (names.length > 0) lost.push({ place: ts.isMethodDeclaration(node) ? node.name : node, names: names.sort() });
  }
  return lost;
}

/** Beside `{}`, only the fields of other literals last. The rest are dropped later, when the compiler widens the type. */
function keptFieldsOf(
  sources: Sources,
  node: ts.Node,
  choices: readonly ts.Node[],
  joined: ts.Type,
): string[] | undefined {
  const { ts, checker } = sources;
  const fields = fieldsOf(sources, joined);
  const literals = choices.filter((each) => ts.isObjectLiteralExpression(each));
  let holder = node.parent;
  while (ts.isParenthesizedExpression(holder)) holder = holder.parent;
  const isWidened = isFunction(sources, node) || ts.isSpreadAssignment(holder);
  if (!fields || isWidened || literals.every(({ properties }) => properties.length > 0)) return fields;
  return literals.flatMap((each) => fieldsOf(sources, checker.getTypeAtLocation(each)) ?? []);
}

/** The expressions of which a node gives one. */
function choicesOf(sources: Sources, node: ts.Node): readonly ts.Node[] {
  const { ts } = sources;
  if (isFunction(sources, node)) return returnedBy(sources, node).filter((each) => each !== undefined);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  const operators = [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken];
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.kind) ? [node.left, node.right] : [];
}

/** The other nodes that a node's value is made from. */
function originsOf(sources: Sources, node: ts.Node): readonly ts.Node[] {
  const { ts, checker } = sources;
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  if (ts.isPropertyAssignment(node) || ts.isVariableDeclaration(node)) return [initializerOf(node) ?? []].flat();
  if (ts.isParenthesizedExpression(node) || ts.isAwaitExpression(node) || ts.isSpreadAssignment(node))
    return [node.expression];
  if (ts.isIdentifier(node)) {
    const symbol = symbolAt(sources, node);
    return symbol ? sources.declarationsOf(symbol).filter((each) => ts.isVariableDeclaration(each)) : [];
  }
  if (!ts.isCallExpression(node)) return [];
  const signature = checker.getResolvedSignature(node);
  const callee = signature && sources.declarationOfSignature(signature);
  if (callee && isFunction(sources, callee) && callee.body) return [callee];
  // A library's function, such as `map` or `then`, gives what its callback returns.
  return node.arguments.filter((each) => isFunction(sources, each));
}

/** The fields of a type's objects, and of those in its lists. Undefined if the type lets every field through. */
function fieldsOf(sources: Sources, type: ts.Type): string[] | undefined {
  const { ts, checker } = sources;
  const names: string[] = [];
  const types = new Set([checker.getAwaitedType(type) ?? type]);
  for (const each of types) {
    const builtIn = each.flags & ts.TypeFlags.Object ? builtInOf(sources, each) : undefined;
    if (each.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) return undefined;
    if (each.flags & ts.TypeFlags.UnionOrIntersection) for (const part of sources.partsOf(each)) types.add(part);
    else if (builtIn?.is === 'list') types.add(builtIn.args[0]!);
    else if (each.flags & ts.TypeFlags.Object && !builtIn) {
      if (isEmptyType(sources, each) || checker.getIndexInfosOfType(each).length > 0) return undefined;
      for (const property of checker.getPropertiesOfType(each))
        if (isData(sources, property)) names.push(property.name);
    }
  }
  return names;
}
