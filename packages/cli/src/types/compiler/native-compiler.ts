import type ts from './typescript';
import { CommandError } from '../../command-error';
import { configOf, FORCED_OPTIONS, type Checker, type Compilation, type Compiler, type Language } from './compilation';

const NO_INPUTS = 18003;

// The parts of `typescript/sync` that differ from the older API. This package is compiled without TypeScript 7.

interface Handle {
  resolve(): ts.Declaration | undefined;
}

interface NativeType {
  getSymbol(): ts.Symbol | undefined;
  getAliasSymbol(): ts.Symbol | undefined;
  getAliasTypeArguments(): readonly ts.Type[];
  getTypes(): readonly ts.Type[];
  getTarget(): ts.Type;
  getTypeParameters(): readonly ts.Type[];
  isErrorType(): boolean;
}

interface NativeProgram {
  getProject(): { readonly checker: Checker };
  getSourceFileNames(): readonly string[];
  getSourceFile(name: string): ts.SourceFile | undefined;
}

interface Session {
  parseConfigFile(file: string): Omit<ts.ParsedCommandLine, 'errors'> & { errors?: { code: number; text: string }[] };
  createProgram(rootNames: readonly string[], options: object, more: object): NativeProgram;
  close(): void;
}

/** The modules `typescript/sync` and `typescript/ast`. */
export interface NativeModules {
  readonly sync: { readonly API: new (options: { cwd: string }) => Session };
  readonly ast: Readonly<Record<string, unknown>>;
}

/** TypeScript 7.1 or later, which answers from a process of its own. */
export class NativeCompiler implements Compiler {
  readonly #language: Language;
  #session: Session | undefined;

  constructor(
    private readonly modules: NativeModules,
    private readonly configFile: string,
    private readonly root: string,
  ) {
    const { sync, ast } = modules;
    const renamed = {
      isParameter: ast.isParameterDeclaration,
      isMethodSignature: ast.isMethodSignatureDeclaration,
      isClassLike: ast.isClassLikeDeclaration,
      isStringLiteralLike: ast.isStringLiteralLikeNode,
    };
    this.#language = { ...ast, ...sync, ...renamed } as unknown as Language;
  }

  compile(): Compilation {
    // This compiler reads a whole app quickly, and a new session cannot hold on to a file that has changed.
    this.close();
    const session = (this.#session = new this.modules.sync.API({ cwd: this.root }));
    const parsed = session.parseConfigFile(this.configFile);
    const fault = parsed.errors?.find(({ code }) => code !== NO_INPUTS);
    if (fault) throw new CommandError(`TypeScript cannot use ${this.configFile}: ${fault.text}`);

    const { fileNames, options, projectReferences } = parsed;
    const program = session.createProgram(fileNames, { ...options, ...FORCED_OPTIONS }, { projectReferences });
    const native = (type: ts.Type): NativeType => type as unknown as NativeType;
    const resolve = (handle: unknown): ts.Declaration | undefined => (handle as Handle | undefined)?.resolve();
    return {
      ts: this.#language,
      checker: program.getProject().checker,
      config: configOf(parsed, 7),
      fileNames: program.getSourceFileNames(),
      sourceFile: (name) => program.getSourceFile(name),
      declarationsOf: (symbol) => symbol.declarations?.flatMap((handle) => resolve(handle) ?? []) ?? [],
      declarationOfSignature: (signature) => resolve(signature.declaration),
      symbolOf: (type) => native(type).getSymbol(),
      aliasOf: (type) => {
        const symbol = native(type).getAliasSymbol();
        return symbol && { symbol, args: native(type).getAliasTypeArguments() };
      },
      partsOf: (type) => native(type).getTypes(),
      targetOf: (type) => native(type).getTarget(),
      typeParameterCount: (target) => native(target).getTypeParameters().length,
      valueTypeOf: (index) => (index as unknown as { valueType: ts.Type }).valueType,
      isUnresolved: (type) => native(type).isErrorType(),
    };
  }

  close(): void {
    this.#session?.close();
    this.#session = undefined;
  }
}
