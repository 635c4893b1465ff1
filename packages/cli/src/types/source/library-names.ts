import type ts from '../compiler/typescript';
import type { Compilation } from '../compiler/compilation';
import { isRuleLibrary, type Packages } from './packages';
import { decoratorsOf, initializerOf, isFunction, symbolAt, walk } from './syntax';

/** A function of a library, such as `Body` of `tramline`. */
export interface LibraryName {
  readonly library: string | undefined;
  readonly name: string;
}

/** Tells which functions of libraries a decorator or a call comes down to, whatever the app has named them. */
export class LibraryNames {
  readonly #behindSymbol = new Map<ts.Symbol, readonly LibraryName[]>();
  readonly #onNode = new Map<ts.Node, readonly LibraryName[]>();

  constructor(
    private readonly compilation: Compilation,
    private readonly packages: Packages,
  ) {}

  /** The name of the framework's function that is called, if it is one. */
  frameworkName(callee: ts.Expression): string | undefined {
    const symbol = this.#symbolOf(callee);
    const declaration = symbol && this.compilation.declarationsOf(symbol)[0];
    return declaration && this.packages.isFramework(declaration) ? symbol.name : undefined;
  }

  /** What the decorators of a node use, also through decorators of the app's own. */
  on(node: ts.Node): readonly LibraryName[] {
    let names = this.#onNode.get(node);
    if (!names) {
      names = decoratorsOf(this.compilation, node).flatMap(({ expression }) => this.#behind(expression));
      this.#onNode.set(node, names);
    }
    return names;
  }

  has(node: ts.Node, library: string, names: RegExp): boolean {
    return this.on(node).some((each) => each.library === library && names.test(each.name));
  }

  /** Whether it has a decorator of class-validator or class-transformer. */
  hasRules(node: ts.Node): boolean {
    return this.on(node).some(({ library, name }) => isRuleLibrary(library) && name !== 'ValidatorConstraint');
  }

  #symbolOf(callee: ts.Expression): ts.Symbol | undefined {
    const { ts } = this.compilation;
    if (ts.isCallExpression(callee)) return this.#symbolOf(callee.expression);
    const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
    return ts.isIdentifier(name) ? symbolAt(this.compilation, name) : undefined;
  }

  #behind(callee: ts.Expression): readonly LibraryName[] {
    const { compilation } = this;
    const { ts } = compilation;
    const symbol = this.#symbolOf(callee);
    const declarations = symbol ? compilation.declarationsOf(symbol) : [];
    if (!symbol || !declarations[0]) return [];
    const known = this.#behindSymbol.get(symbol);
    if (known) return known;

    const names: LibraryName[] = [];
    // It is stored before it is filled in, because a function may call itself.
    this.#behindSymbol.set(symbol, names);
    if (declarations[0].getSourceFile().isDeclarationFile || this.packages.isFramework(declarations[0]))
      names.push({ library: this.packages.nameOf(declarations[0]), name: symbol.name });
    else {
      for (const declaration of declarations) {
        const body = isFunction(compilation, declaration) ? declaration.body : initializerOf(declaration);
        if (!body) continue;
        if (ts.isIdentifier(body)) names.push(...this.#behind(body));
        walk(body, (node) => {
          if (!ts.isCallExpression(node)) return;
          names.push(...this.#behind(node.expression).filter((name) => !names.includes(name)));
          // The function that `createParamDecorator` is given runs for each request, and decorates nothing.
          return this.frameworkName(node.expression) !== 'createParamDecorator';
        });
      }
    }
    return names;
  }
}
