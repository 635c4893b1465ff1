import { statSync } from 'node:fs';
import type ts from './typescript';
import { CommandError } from '../../command-error';
import { TYPES_FILE } from '../source/app-files';
import { configOf, FORCED_OPTIONS, type Compilation, type Compiler } from './compilation';

/** "No inputs were found", which is no reason to stop: an app without sources has no types. */
const NO_INPUTS = 18003;

/** TypeScript 5 or 6, in this process. */
export class ClassicCompiler implements Compiler {
  readonly #parsed = new Map<string, { readonly version: string; readonly file: ts.SourceFile | undefined }>();
  #optionsText = '';

  constructor(
    private readonly api: typeof ts,
    private readonly configFile: string,
  ) {}

  compile(): Compilation {
    const { api } = this;
    const parsed = this.#readConfig();
    const options = { ...parsed.options, ...FORCED_OPTIONS };
    const optionsText = JSON.stringify(options);
    if (optionsText !== this.#optionsText) this.#parsed.clear();
    this.#optionsText = optionsText;

    // The old program is not passed on, because it would keep imports resolved to files that have since moved.
    const { fileNames: rootNames, projectReferences } = parsed;
    const program = api.createProgram({ rootNames, options, projectReferences, host: this.#host(options) });
    return {
      ts: api,
      checker: program.getTypeChecker(),
      config: configOf(parsed, parseInt(api.version, 10)),
      fileNames: program.getSourceFiles().map(({ fileName }) => fileName),
      sourceFile: (name) => program.getSourceFile(name),
      declarationsOf: (symbol) => symbol.declarations ?? [],
      declarationOfSignature: (signature) => signature.declaration,
      symbolOf: (type) => type.getSymbol(),
      aliasOf: (type) => type.aliasSymbol && { symbol: type.aliasSymbol, args: type.aliasTypeArguments ?? [] },
      partsOf: (type) => (type as ts.UnionType).types,
      targetOf: (type) => (type as ts.TypeReference).target,
      typeParameterCount: (target) => (target as ts.InterfaceType).typeParameters?.length ?? 0,
      valueTypeOf: (index) => index.type,
      isUnresolved: (type) => /^(error|unresolved)$/.test((type as { intrinsicName?: string }).intrinsicName ?? ''),
    };
  }

  close(): void {
    this.#parsed.clear();
  }

  #readConfig(): ts.ParsedCommandLine {
    const { api, configFile } = this;
    const refuse = ({ messageText }: ts.Diagnostic): never => {
      throw new CommandError(
        `TypeScript cannot use ${configFile}: ${api.flattenDiagnosticMessageText(messageText, ' ')}`,
      );
    };
    const host = { ...api.sys, onUnRecoverableConfigFileDiagnostic: refuse };
    const parsed = api.getParsedCommandLineOfConfigFile(configFile, undefined, host)!;
    const fault = api.getConfigFileParsingDiagnostics(parsed).find(({ code }) => code !== NO_INPUTS);
    return fault ? refuse(fault) : parsed;
  }

  #host(options: ts.CompilerOptions): ts.CompilerHost {
    const host = this.api.createCompilerHost(options);
    const parse = host.getSourceFile;
    return Object.assign(host, {
      // Doc comments are read from the text, and only where they are needed.
      jsDocParsingMode: this.api.JSDocParsingMode?.ParseForTypeInfo,
      // A referenced project may not be built yet, and its declarations have no decorators.
      useSourceOfProjectReferenceRedirect: () => true,
      getSourceFile: (name: string, how: ts.ScriptTarget | ts.CreateSourceFileOptions) => {
        // The app's types do not depend on the file that is being written, and it is the largest.
        if (name.endsWith(`/${TYPES_FILE}`)) return this.api.createSourceFile(name, 'export {};', how);
        const stats = statSync(name, { throwIfNoEntry: false });
        const version = `${stats?.ctimeMs} ${stats?.size} ${typeof how === 'object' && how.impliedNodeFormat}`;
        if (this.#parsed.get(name)?.version !== version) this.#parsed.set(name, { version, file: parse(name, how) });
        return this.#parsed.get(name)!.file;
      },
    });
  }
}
