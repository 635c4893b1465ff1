// TypeScript 7 has another API than the versions before it. This is what the reader needs from either, written with the
// older one's types.
import type ts from './typescript';

type Guard = Extract<keyof typeof ts, `is${string}`>;
type Flags = 'SyntaxKind' | 'TypeFlags' | 'ObjectFlags' | 'SymbolFlags' | 'ElementFlags' | 'SignatureKind';

/** The tests for kinds of node, and the enums, whose numbers differ between versions. */
export type Language = Pick<typeof ts, Guard | Flags>;

/** The methods that both checkers have. */
export type Checker = Pick<
  ts.TypeChecker,
  | 'getAliasedSymbol'
  | 'getAwaitedType'
  | 'getBaseConstraintOfType'
  | 'getBaseTypes'
  | 'getDeclaredTypeOfSymbol'
  | 'getExportsOfModule'
  | 'getImmediateAliasedSymbol'
  | 'getIndexInfosOfType'
  | 'getNonNullableType'
  | 'getPropertiesOfType'
  | 'getResolvedSignature'
  | 'getReturnTypeOfSignature'
  | 'getShorthandAssignmentValueSymbol'
  | 'getSignatureFromDeclaration'
  | 'getSignaturesOfType'
  | 'getSymbolAtLocation'
  | 'getTypeArguments'
  | 'getTypeAtLocation'
  | 'getTypeFromTypeNode'
  | 'getTypeOfSymbol'
  | 'isArrayType'
  | 'isTupleType'
  | 'typeToString'
>;

/** An app's files at one moment. */
export interface Compilation {
  readonly ts: Language;
  readonly checker: Checker;
  readonly config: Config;
  /** Every file that was read, libraries too. */
  readonly fileNames: readonly string[];
  sourceFile(name: string): ts.SourceFile | undefined;
  declarationsOf(symbol: ts.Symbol): readonly ts.Declaration[];
  declarationOfSignature(signature: ts.Signature): ts.Declaration | undefined;
  symbolOf(type: ts.Type): ts.Symbol | undefined;
  aliasOf(type: ts.Type): { readonly symbol: ts.Symbol; readonly args: readonly ts.Type[] } | undefined;
  /** The parts of a union, an intersection or a template. */
  partsOf(type: ts.Type): readonly ts.Type[];
  /** The generic type that a reference gives arguments to. */
  targetOf(type: ts.Type): ts.Type;
  typeParameterCount(target: ts.Type): number;
  valueTypeOf(index: ts.IndexInfo): ts.Type;
  /** Whether it is the `any` that stands for a name or an expression with an error. */
  isUnresolved(type: ts.Type): boolean;
}

/** What the reader needs to know of the TypeScript config. */
export interface Config {
  readonly rootNames: readonly string[];
  /** The config files of the projects in `references`. */
  readonly references: readonly string[];
  readonly isStrictAboutNull: boolean;
  readonly emitsMetadata: boolean;
}

/** A compiler that keeps what it has parsed, so that a second reading is quick. */
export interface Compiler {
  /** Reads the files as they are now. It ends the use of the compilation before. */
  compile(): Compilation;
  close(): void;
}

/**
 * Without these two, the compiler forgets a `| null` that the user wrote. The second keeps `const list = []` from
 * becoming a list of nothing under the first.
 */
export const FORCED_OPTIONS = { strictNullChecks: true, noImplicitAny: true };

interface ParsedConfig {
  readonly fileNames: readonly string[];
  readonly options: ts.CompilerOptions;
  readonly projectReferences?: readonly { readonly path: string }[];
}

export function configOf({ fileNames, options, projectReferences = [] }: ParsedConfig, major: number): Config {
  return {
    rootNames: fileNames,
    references: projectReferences.map(({ path }) => (path.endsWith('.json') ? path : `${path}/tsconfig.json`)),
    isStrictAboutNull: options.strictNullChecks ?? options.strict ?? major >= 6,
    emitsMetadata: options.emitDecoratorMetadata === true,
  };
}
