import type ts from '../compiler/typescript';
import type { Describer } from '../describe/describer';
import { unionOf, type Draft, type DraftField } from '../describe/draft';
import type { Sources } from '../source/sources';
import { isFunction, nameOf, returnedBy, symbolAt, unwrap, walk } from '../source/syntax';
import { narrowedAt } from './narrowing';

/** Follows what `next()` gives, which is `unknown` to the compiler, to an interceptor's `return` statements. */
export class InterceptorResult {
  readonly #next: ts.Symbol | undefined;
  /** What variables, and the parameters of `then` callbacks, hold. */
  readonly #values = new Map<ts.Symbol, Draft>();

  constructor(
    private readonly sources: Sources,
    private readonly describer: Describer,
    private readonly interceptor: ts.FunctionLikeDeclaration,
  ) {
    const next = interceptor.parameters[1];
    this.#next = next && symbolAt(sources, next.name);
  }

  describe(): Draft {
    return this.#returnedBy(this.interceptor);
  }

  #returnedBy(declaration: ts.FunctionLikeDeclaration): Draft {
    const returned = returnedBy(this.sources, declaration);
    if (returned.length > 0) return unionOf(returned.map((each) => (each ? this.#valueOf(each) : 'undefined')));
    const { ts } = this.sources;
    const last = declaration.body && ts.isBlock(declaration.body) ? declaration.body.statements.at(-1) : undefined;
    return last && ts.isThrowStatement(last) ? 'never' : 'undefined';
  }

  #valueOf(written: ts.Expression): Draft {
    const { sources } = this;
    const { ts } = sources;
    const node = unwrap(sources, written);
    if (ts.isConditionalExpression(node)) return unionOf([this.#valueOf(node.whenTrue), this.#valueOf(node.whenFalse)]);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken) {
      return unionOf([this.#valueOf(node.left), this.#valueOf(node.right)]);
    }
    if (ts.isObjectLiteralExpression(node)) return this.#object(node);
    if (
      ts.isArrayLiteralExpression(node) &&
      node.elements.length > 0 &&
      !node.elements.some((each) => ts.isSpreadElement(each))
    ) {
      return { kind: 'list', element: unionOf(node.elements.map((each) => this.#valueOf(each))) };
    }
    const followed = ts.isCallExpression(node)
      ? this.#call(node)
      : ts.isIdentifier(node)
        ? this.#variable(node)
        : undefined;
    if (followed === 'next' && ts.isIdentifier(node)) return narrowedAt(sources, node) ?? 'next';
    return followed ?? this.#typeOf(node);
  }

  #typeOf(node: ts.Expression): Draft {
    const { checker } = this.sources;
    const type = checker.getTypeAtLocation(node);
    return this.describer.describe(checker.getAwaitedType(type) ?? type, this.interceptor);
  }

  #call({ expression: callee, arguments: args }: ts.CallExpression): Draft | undefined {
    const { ts } = this.sources;
    if (this.#isNext(callee)) return 'next';
    if (!ts.isPropertyAccessExpression(callee)) return undefined;
    const [first, second] = args;
    const method = callee.name.text;
    if (callee.expression.getText() === 'Promise' && first) {
      if (method === 'resolve') return this.#valueOf(first);
      const isRace = method === 'race' && ts.isArrayLiteralExpression(first);
      return isRace ? unionOf(first.elements.map((each) => this.#valueOf(each))) : undefined;
    }
    if (method === 'finally') return this.#valueOf(callee.expression);
    if (method === 'catch' && first) return unionOf([this.#valueOf(callee.expression), this.#callback(first, 'any')]);
    if (method === 'then' && first) {
      return unionOf([
        this.#callback(first, this.#valueOf(callee.expression)),
        second ? this.#callback(second, 'any') : 'never',
      ]);
    }
    return undefined;
  }

  #callback(node: ts.Expression, argument: Draft): Draft {
    if (this.#isNext(node)) return 'next';
    if (!isFunction(this.sources, node)) return 'any';
    const parameter = node.parameters[0] && symbolAt(this.sources, node.parameters[0].name);
    if (parameter) this.#values.set(parameter, this.#assignmentsTo(parameter)?.length === 0 ? argument : 'any');
    return this.#returnedBy(node);
  }

  #isNext(node: ts.Expression): boolean {
    return (
      this.#next !== undefined && this.sources.ts.isIdentifier(node) && symbolAt(this.sources, node) === this.#next
    );
  }

  #variable(name: ts.Identifier): Draft | undefined {
    const { sources } = this;
    const symbol = symbolAt(sources, name);
    if (!symbol || this.#values.has(symbol)) return symbol && this.#values.get(symbol);
    const [declaration] = sources.declarationsOf(symbol);
    const { pos, end } = this.interceptor;
    const isLocal =
      declaration?.getSourceFile() === name.getSourceFile() && declaration.pos >= pos && declaration.end <= end;
    if (!isLocal || !sources.ts.isVariableDeclaration(declaration)) return undefined;
    // This is what the variable counts as inside its own value, as in `result = { result }`.
    this.#values.set(symbol, 'any');
    const assigned = this.#assignmentsTo(symbol);
    if (!assigned) return 'any';
    const values = [...(declaration.initializer ? [declaration.initializer] : []), ...assigned];
    if (values.length > 0) this.#values.set(symbol, unionOf(values.map((each) => this.#valueOf(each))));
    return this.#values.get(symbol);
  }

  /** Undefined if the interceptor changes the value in place, after which its type is not known. */
  #assignmentsTo(symbol: ts.Symbol): ts.Expression[] | undefined {
    const { sources } = this;
    const { ts } = sources;
    const assigned: ts.Expression[] = [];
    let isChanged = false;
    const is = (node: ts.Expression): boolean => ts.isIdentifier(node) && symbolAt(sources, node) === symbol;
    const isPart = (written: ts.Expression): boolean => {
      const node = unwrap(sources, written);
      return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
        ? isPart(node.expression)
        : is(node);
    };
    walk(this.interceptor, (node) => {
      if (ts.isDeleteExpression(node)) isChanged ||= isPart(node.expression);
      if (ts.isCallExpression(node) && node.expression.getText() === 'Object.assign')
        isChanged ||= node.arguments.slice(0, 1).some(isPart);
      if (!ts.isBinaryExpression(node)) return;
      const { kind } = node.operatorToken;
      if (kind < ts.SyntaxKind.FirstAssignment || kind > ts.SyntaxKind.LastAssignment) return;
      if (is(node.left)) assigned.push(node.right);
      else isChanged ||= isPart(node.left);
    });
    return isChanged ? undefined : assigned;
  }

  #object(literal: ts.ObjectLiteralExpression): Draft {
    const { ts, checker } = this.sources;
    const types = new Map(
      checker.getPropertiesOfType(checker.getTypeAtLocation(literal)).map((each) => [each.name, each]),
    );
    const fields: DraftField[] = [];
    for (const member of literal.properties) {
      const value = ts.isPropertyAssignment(member)
        ? member.initializer
        : ts.isShorthandPropertyAssignment(member)
          ? member.name
          : undefined;
      const property = types.get(nameOf(member) ?? '');
      // A spread or a computed key may bring any field.
      if (!value || !property) return 'any';
      const followed = this.#valueOf(value);
      const declared = this.describer.describeOptional(checker.getTypeOfSymbol(property), member);
      const isPlain =
        typeof followed === 'string' ? followed !== 'next' : !['object', 'union', 'list'].includes(followed.kind);
      const usesDeclared = isPlain || (declared.admitsUndefined && declared.type !== 'any');
      fields.push({
        name: property.name,
        type: usesDeclared && followed !== 'any' ? declared.type : followed,
        optional: declared.admitsUndefined || undefined,
      });
    }
    return { kind: 'object', fields };
  }
}
