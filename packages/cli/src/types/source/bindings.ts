import { dirname, resolve } from 'node:path';
import type ts from '../compiler/typescript';
import { packageScope } from '../../app/manifest';
import type { Compilation } from '../compiler/compilation';
import { relativePath, TYPES_IMPORT, type AppFiles } from './app-files';
import { isRunTimeExport, type Import } from './imports';
import { compareText, hasModifier, resolveAlias } from './syntax';

/** How tramline.gen.ts gets a class or a function. */
export class Binding {
  /** Its constructor is private or protected, so the compiler does not take it for a class without a cast. */
  needsCast = false;

  constructor(
    readonly specifier: string,
    /** The name of the export, or `=` for what `export =` gives. */
    readonly exported: string,
    /** The way from that export to the value, as through a namespace. */
    readonly members: readonly string[],
    /** What the file would like to call the export. */
    readonly localName: string,
  ) {}

  /** At run time there is a function in its place, which JSON leaves out too. */
  toJSON(): undefined {
    return undefined;
  }
}

/** Finds the import that gives each class. */
export class Bindings {
  readonly #found = new Map<ts.Symbol, Binding | undefined>();
  readonly #exports = new Map<ts.Symbol, readonly ts.Symbol[]>();
  readonly #extension: 'ts' | 'js' | undefined;
  /** What the app imports from outside itself. */
  readonly #foreign: readonly (Import & { readonly module: ts.Symbol })[];

  constructor(
    private readonly compilation: Compilation,
    private readonly files: AppFiles,
  ) {
    const sources = files.all.filter((file) => !/test|unused/.test(files.exclusionOf(file) ?? ''));
    const imports = sources.flatMap((file) => files.importsOf(file).map((each) => ({ ...each, file })));
    const own = imports.filter(({ specifier, target }) => specifier.startsWith('.') && target && files.has(target));
    this.#extension = extensionOf(
      own.map(({ specifier }) => specifier),
      packageScope(files.folder).manifest.type,
    );
    this.#foreign = imports
      .flatMap(({ file, module, specifier, ...rest }) => {
        if (!module || TYPES_IMPORT.test(specifier) || (rest.target && files.has(rest.target))) return [];
        const path = specifier.startsWith('.') && this.#pathTo(resolve(dirname(file.fileName), specifier));
        return { ...rest, module, specifier: path || specifier };
      })
      .sort((a, b) => Number(a.isTypeOnly) - Number(b.isTypeOnly) || compareText(a.specifier, b.specifier));
  }

  /** Undefined if tramline.gen.ts cannot import it. */
  of(symbol: ts.Symbol, name: string): Binding | undefined {
    if (!this.#found.has(symbol)) this.#found.set(symbol, this.#find(symbol, name));
    return this.#found.get(symbol);
  }

  /** The exports of a module or a namespace. */
  exportsOf(module: ts.Symbol): readonly ts.Symbol[] {
    if (!this.#exports.has(module)) this.#exports.set(module, this.compilation.checker.getExportsOfModule(module));
    return this.#exports.get(module)!;
  }

  #find(symbol: ts.Symbol, name: string): Binding | undefined {
    const { compilation, files } = this;
    const declaration = compilation.declarationsOf(symbol)[0];
    if (!declaration) return undefined;
    const file = declaration.getSourceFile();
    if (!files.has(file)) return this.#asImported(symbol, name) ?? this.#amongExports(symbol, name, file);
    if (files.exclusionOf(file) || hasModifier(declaration, compilation.ts.SyntaxKind.DeclareKeyword)) return undefined;

    const specifier = this.#pathTo(file.fileName).replace(/\.([cm]?)[jt]s(x?)$/, (written, format: string) => {
      if (this.#extension === 'ts') return written;
      return format || this.#extension ? `.${format}js` : '';
    });
    const module = compilation.checker.getSymbolAtLocation(file);
    if (module && assignedExportOf(compilation, file) === symbol) return new Binding(specifier, '=', [], name);
    const [exported, ...members] = (module && this.#wayTo(symbol, module, true)) ?? [];
    return exported === undefined
      ? undefined
      : new Binding(specifier, exported, members, members.length ? exported : name);
  }

  /** The app's own import is known to work, also where an ES module cannot see the names of a CommonJS package. */
  #asImported(symbol: ts.Symbol, name: string): Binding | undefined {
    const { compilation } = this;
    const { ts, checker } = compilation;
    for (const { declaration, specifier } of this.#foreign) {
      const { name: whole, namedBindings } = declaration?.importClause ?? {};
      if (namedBindings && ts.isNamedImports(namedBindings)) {
        for (const element of namedBindings.elements) {
          const exported = (element.propertyName ?? element.name).text;
          if (exported !== name && exported !== 'default' && exported !== symbol.name) continue;
          const local = checker.getSymbolAtLocation(element.name);
          if (!local || resolveAlias(compilation, local) !== symbol) continue;
          const origin = checker.getImmediateAliasedSymbol(local);
          if (origin && isRunTimeExport(compilation, origin)) return new Binding(specifier, exported, [], name);
        }
      }
      const local = whole && checker.getSymbolAtLocation(whole);
      if (!local) continue;
      const value = resolveAlias(compilation, local);
      if (value === symbol) return new Binding(specifier, 'default', [], whole.text);
      const members = value.flags & ts.SymbolFlags.Module ? this.#wayTo(symbol, value) : undefined;
      if (members) return new Binding(specifier, 'default', members, whole.text);
    }
    return undefined;
  }

  /** A class that the app does not name itself, such as that of a field of a package's class. */
  #amongExports(symbol: ts.Symbol, name: string, file: ts.SourceFile): Binding | undefined {
    const isGlobal = !this.compilation.checker.getSymbolAtLocation(file) && !file.text.includes('declare module');
    if (isGlobal) return undefined;
    for (const { module, specifier } of this.#foreign) {
      const [exported] = this.#wayTo(symbol, module) ?? [];
      if (exported !== undefined) return new Binding(specifier, exported, [], name);
    }
    return undefined;
  }

  /** A package has many exports, so only one of the same name is tried there. */
  #wayTo(symbol: ts.Symbol, module: ts.Symbol, isOwn = false): string[] | undefined {
    const { compilation } = this;
    const candidates = this.exportsOf(module)
      .filter(({ name }) => isOwn || name === symbol.name)
      .sort((a, b) => compareText(a.name, b.name));
    const direct = candidates.find(
      (each) => resolveAlias(compilation, each) === symbol && isRunTimeExport(compilation, each),
    );
    if (direct) return [direct.name];
    for (const namespace of candidates.filter(({ flags }) => flags & compilation.ts.SymbolFlags.ValueModule)) {
      const rest = this.#wayTo(symbol, namespace, isOwn);
      if (rest) return [namespace.name, ...rest];
    }
    return undefined;
  }

  #pathTo(file: string): string {
    return relativePath(this.files.folder, file).replace(/^(?!\.\.\/)/, './');
  }
}

/** What `export = X` exports. */
export function assignedExportOf(compilation: Compilation, file: ts.SourceFile): ts.Symbol | undefined {
  const assignment = file.statements.find((each) => compilation.ts.isExportAssignment(each) && each.isExportEquals);
  return assignment && compilation.checker.getSymbolAtLocation((assignment as ts.ExportAssignment).expression);
}

/** The extension that the app's own imports have, since that is the one that its tools can load. */
function extensionOf(specifiers: readonly string[], packageType: string | undefined): 'ts' | 'js' | undefined {
  if (specifiers.some((specifier) => /\.tsx?$/.test(specifier))) return 'ts';
  if (specifiers.some((specifier) => !/\.[cm]?jsx?$/.test(specifier))) return undefined;
  return packageType === 'module' || specifiers.some((specifier) => specifier.endsWith('.js')) ? 'js' : undefined;
}
