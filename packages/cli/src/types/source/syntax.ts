import type ts from '../compiler/typescript';
import type { Compilation } from '../compiler/compilation';

/** The modifiers of a node, among which the compiler also keeps its decorators. */
function modifiersOf(node: ts.Node): readonly ts.ModifierLike[] {
  return (node as { modifiers?: readonly ts.ModifierLike[] }).modifiers ?? [];
}

export function decoratorsOf({ ts }: Compilation, node: ts.Node): ts.Decorator[] {
  return modifiersOf(node).filter((modifier) => ts.isDecorator(modifier));
}

export function hasModifier(node: ts.Node, ...kinds: ts.SyntaxKind[]): boolean {
  return modifiersOf(node).some(({ kind }) => kinds.includes(kind));
}

export function isPublic({ ts }: Compilation, node: ts.Node): boolean {
  return !hasModifier(node, ts.SyntaxKind.PrivateKeyword, ts.SyntaxKind.ProtectedKeyword);
}

export function initializerOf(node: ts.Node | undefined): ts.Expression | undefined {
  return (node as { initializer?: ts.Expression } | undefined)?.initializer;
}

/** The type that is written on a declaration. */
export function annotationOf(node: ts.Node | undefined): ts.TypeNode | undefined {
  return (node as { type?: ts.TypeNode } | undefined)?.type;
}

export function nameOf(node: ts.Node | undefined): string | undefined {
  return (node as { name?: { text?: string } } | undefined)?.name?.text;
}

/** TypeScript 7 keeps the `?` of a member in another place than that of a parameter. */
export function hasQuestionMark({ ts }: Compilation, node: ts.Node): boolean {
  const { questionToken, postfixToken } = node as { questionToken?: ts.Node; postfixToken?: ts.Node };
  return (questionToken ?? postfixToken)?.kind === ts.SyntaxKind.QuestionToken;
}

export function isFunction({ ts }: Compilation, node: ts.Node): node is ts.FunctionLikeDeclaration {
  return (
    ts.isArrowFunction(node) ||
    ts.isFunctionExpression(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node)
  );
}

/** Visits a node and all below it. Where `visit` returns false, it goes no deeper. */
export function walk(node: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  if (visit(node) !== false) node.forEachChild((child) => walk(child, visit));
}

/** The expression without what does not change its value, once that is awaited. */
export function unwrap(compilation: Compilation, node: ts.Expression): ts.Expression {
  const { ts } = compilation;
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node);
  return isWrapper ? unwrap(compilation, node.expression) : node;
}

/** What a function's `return` statements give. A bare one gives undefined. */
export function returnedBy(
  compilation: Compilation,
  { body }: ts.FunctionLikeDeclaration,
): (ts.Expression | undefined)[] {
  const { ts } = compilation;
  if (!body) return [];
  if (!ts.isBlock(body)) return [body];
  const returned: (ts.Expression | undefined)[] = [];
  walk(body, (node) => {
    if (ts.isReturnStatement(node)) returned.push(node.expression);
    return !isFunction(compilation, node) && !ts.isClassLike(node) && !ts.isObjectLiteralExpression(node);
  });
  return returned;
}

/** The symbol that a name stands for, through any imports. */
export function symbolAt(compilation: Compilation, node: ts.Node): ts.Symbol | undefined {
  const { ts, checker } = compilation;
  const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
  const symbol = isShorthand
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && resolveAlias(compilation, symbol);
}

export function resolveAlias({ ts, checker }: Compilation, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** A type as it is written, in a form that a formatter does not change. */
export function typeText(compilation: Compilation, node: ts.TypeNode): string {
  const { ts } = compilation;
  const all = (nodes: readonly ts.TypeNode[], separator: string): string =>
    nodes.map((each) => typeText(compilation, each)).join(separator);
  if (ts.isParenthesizedTypeNode(node)) return typeText(compilation, node.type);
  if (ts.isUnionTypeNode(node)) return all(node.types, ' | ');
  if (ts.isIntersectionTypeNode(node)) return all(node.types, ' & ');
  if (ts.isArrayTypeNode(node)) return `${typeText(compilation, node.elementType)}[]`;
  if (ts.isFunctionTypeNode(node)) return '(…) => …';
  if (ts.isTypeReferenceNode(node)) {
    return node.typeName.getText() + (node.typeArguments ? `<${all(node.typeArguments, ', ')}>` : '');
  }
  const text = node.getText().replaceAll('"', "'");
  return /^(typeof )?[\w$.']+$/.test(text) ? text : '{ … }';
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function pascalCase(text: string): string {
  return text.replace(/(?:^|[^\p{L}\p{N}]+)([\p{L}\p{N}]?)/gu, (_, first: string) => first.toUpperCase());
}
