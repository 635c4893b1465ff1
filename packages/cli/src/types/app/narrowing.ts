import type ts from '../compiler/typescript';
import { builtInOf } from '../describe/built-ins';
import { unionOf, type Draft } from '../describe/draft';
import type { Sources } from '../source/sources';
import { symbolAt, unwrap } from '../source/syntax';

/**
 * What a variable that holds the result of `next()` can be where it is read, if a condition limits that. Behind
 * `isReply(result)` it is a reply, and behind `result === undefined` it is undefined.
 */
export function narrowedAt(sources: Sources, name: ts.Identifier): Draft | undefined {
  const { ts, checker } = sources;
  const { SyntaxKind } = ts;
  const symbol = symbolAt(sources, name);
  const isVariable = (written: ts.Expression | undefined): boolean => {
    const node = written && unwrap(sources, written);
    return node !== undefined && ts.isIdentifier(node) && symbolAt(sources, node) === symbol;
  };

  const given = (written: ts.Expression, holds: boolean): Draft | undefined => {
    const node = unwrap(sources, written);
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
      return given(node.operand, !holds);
    if (isVariable(node)) return holds ? undefined : unionOf(['null', 'undefined']);
    if (ts.isCallExpression(node)) {
      const isReply =
        holds && isVariable(node.arguments[0]) && sources.libraryNames.frameworkName(node.expression) === 'isReply';
      return isReply ? { kind: 'reply' } : undefined;
    }
    if (!ts.isBinaryExpression(node)) return undefined;
    const operator = node.operatorToken.getText();
    if (operator === '||' || operator === '&&') {
      const [left, right] = [given(node.left, holds), given(node.right, holds)];
      return (operator === '||') === holds ? left && right && unionOf([left, right]) : (left ?? right);
    }
    const other = isVariable(node.left) ? node.right.getText() : isVariable(node.right) ? node.left.getText() : '';
    if ((other !== 'null' && other !== 'undefined') || !(holds ? /^===?$/ : /^!==?$/).test(operator)) return undefined;
    return operator.length === 3 ? other : unionOf(['null', 'undefined']);
  };

  const leaves = (node: ts.Statement | undefined): boolean =>
    node !== undefined &&
    (ts.isBlock(node) ? leaves(node.statements.at(-1)) : ts.isReturnStatement(node) || ts.isThrowStatement(node));

  const conditionsOver = (node: ts.Node): (Draft | undefined)[] => {
    const { parent } = node;
    if (ts.isConditionalExpression(parent) && node !== parent.condition)
      return [given(parent.condition, node === parent.whenTrue)];
    if (ts.isIfStatement(parent) && node !== parent.expression)
      return [given(parent.expression, node === parent.thenStatement)];
    const earlier = ts.isBlock(parent) ? parent.statements.filter(({ end }) => end <= node.pos) : [];
    return earlier.map((each) =>
      ts.isIfStatement(each) && leaves(each.thenStatement) ? given(each.expression, false) : undefined,
    );
  };

  for (let node: ts.Node = name; !ts.isSourceFile(node); node = node.parent) {
    const found = conditionsOver(node).find(Boolean);
    if (found) return found;
  }
  // The compiler itself follows such tests as `instanceof Buffer`.
  const type = checker.getTypeAtLocation(name);
  const kind = type.flags & ts.TypeFlags.Object ? builtInOf(sources, type)?.is : undefined;
  return kind === 'bytes' || kind === 'stream' ? { kind: 'reply' } : undefined;
}
