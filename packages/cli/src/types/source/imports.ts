import type ts from '../compiler/typescript';
import type { Compilation } from '../compiler/compilation';
import { walk } from './syntax';

/** One module that a file asks for. */
export interface Import {
  readonly specifier: string;
  readonly isTypeOnly: boolean;
  /** Left out for a re-export and for `import()`. */
  readonly declaration?: ts.ImportDeclaration;
  /** Left out if it cannot be resolved. */
  readonly module?: ts.Symbol;
  readonly target?: ts.SourceFile;
}

export function importsOf(compilation: Compilation, file: ts.SourceFile): Import[] {
  const { ts, checker } = compilation;
  const imports: Import[] = [];
  const add = (literal: ts.Node | undefined, isTypeOnly: boolean, declaration?: ts.ImportDeclaration): void => {
    if (!literal || !ts.isStringLiteralLike(literal)) return;
    const module = checker.getSymbolAtLocation(literal);
    const target = module && compilation.declarationsOf(module)[0]?.getSourceFile();
    imports.push({ specifier: literal.text, isTypeOnly, declaration, module, target });
  };
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) {
      add(statement.moduleSpecifier, isTypeOnly(compilation, statement.importClause), statement);
    } else if (ts.isExportDeclaration(statement)) add(statement.moduleSpecifier, statement.isTypeOnly);
  }
  if (/\bimport\s*\(/.test(file.text)) {
    walk(file, (node) => {
      if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
        add(node.arguments[0], false);
    });
  }
  return imports;
}

/** Whether a part of an import or an export has the word `type`. */
export function isTypeOnly({ ts }: Compilation, node: ts.Node | undefined): boolean {
  const { isTypeOnly, phaseModifier } = (node ?? {}) as { isTypeOnly?: boolean; phaseModifier?: ts.SyntaxKind };
  return isTypeOnly === true || phaseModifier === ts.SyntaxKind.TypeKeyword;
}

/** Whether an exported name is there at run time, which it is not if it passes an `export type` on its way. */
export function isRunTimeExport(compilation: Compilation, exported: ts.Symbol): boolean {
  const { ts, checker } = compilation;
  const seen = new Set<ts.Symbol>();
  let symbol: ts.Symbol | undefined = exported;
  for (
    ;
    symbol && symbol.flags & ts.SymbolFlags.Alias && !seen.has(symbol);
    symbol = checker.getImmediateAliasedSymbol(symbol)
  ) {
    seen.add(symbol);
    let node: ts.Node | undefined = compilation.declarationsOf(symbol)[0];
    for (; node && !ts.isSourceFile(node); node = node.parent) if (isTypeOnly(compilation, node)) return false;
  }
  return true;
}
