import { basename } from 'node:path';
import type ts from '../compiler/typescript';
import type { Compilation } from '../compiler/compilation';
import type { AppFiles } from './app-files';
import { assignedExportOf, type Binding, type Bindings } from './bindings';
import { isRunTimeExport } from './imports';
import { initializerOf, isPublic, nameOf, pascalCase, resolveAlias } from './syntax';

/** A class as a value: one that is declared, or a constant that holds what a function made. */
export interface ClassValue {
  readonly symbol: ts.Symbol;
  readonly name: string;
  readonly declaration: ts.Declaration;
  /** The `class` that was written for it. A constant such as `PartialType(X)` has none. */
  readonly body: ts.ClassLikeDeclaration | undefined;
  readonly instance: ts.Type;
}

/** Finds the class behind a name or a type. Each class is one object. */
export class Classes {
  readonly #bySymbol = new Map<ts.Symbol, ClassValue | undefined>();
  #constants: readonly ClassValue[] | undefined;

  constructor(
    private readonly compilation: Compilation,
    private readonly files: AppFiles,
    private readonly bindings: Bindings,
  ) {}

  ofSymbol(symbol: ts.Symbol | undefined): ClassValue | undefined {
    if (!symbol) return undefined;
    if (!this.#bySymbol.has(symbol)) this.#bySymbol.set(symbol, this.#read(symbol));
    return this.#bySymbol.get(symbol);
  }

  ofDeclaration(node: ts.ClassLikeDeclaration): ClassValue | undefined {
    const type = this.compilation.checker.getTypeAtLocation(node);
    return this.ofSymbol(this.compilation.symbolOf(type));
  }

  /** The class that values of the type are instances of. */
  ofInstance(type: ts.Type): ClassValue | undefined {
    const { compilation } = this;
    const { ts } = compilation;
    const symbol = compilation.symbolOf(type);
    if (!symbol || !(symbol.flags & ts.SymbolFlags.Class) || !(type.flags & ts.TypeFlags.Object)) return undefined;
    // `typeof X` has the symbol of X too.
    if ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous) return undefined;
    const value = this.ofSymbol(symbol);
    if (!value || ts.isSourceFile(value.declaration.parent) || ts.isModuleBlock(value.declaration.parent)) return value;
    this.#constants ??= this.files.all
      .flatMap((file) => this.exportedBy(file))
      .filter(({ body, declaration }) => body !== declaration);
    return this.#constants.find(({ instance }) => instance === type) ?? value;
  }

  /** The classes that a file exports at run time, in the order of its text. */
  exportedBy(file: ts.SourceFile): ClassValue[] {
    return this.exportsOf(file).flatMap(({ symbol }) => this.ofSymbol(symbol) ?? []);
  }

  exportsOf(file: ts.SourceFile): { readonly name: string; readonly symbol: ts.Symbol }[] {
    const { compilation } = this;
    const assigned = assignedExportOf(compilation, file);
    if (assigned) return [{ name: 'default', symbol: assigned }];
    const module = compilation.checker.getSymbolAtLocation(file);
    const position = (symbol: ts.Symbol): number => {
      const declaration = compilation.declarationsOf(symbol)[0];
      return declaration?.getSourceFile() === file ? declaration.pos : file.end + (declaration?.pos ?? 0);
    };
    return (module ? this.bindings.exportsOf(module) : [])
      .filter((symbol) => isRunTimeExport(compilation, symbol))
      .sort((a, b) => position(a) - position(b))
      .map((symbol) => ({ name: symbol.name, symbol: resolveAlias(compilation, symbol) }));
  }

  bindingOf(value: ClassValue): Binding | undefined {
    const binding = this.bindings.of(value.symbol, value.name);
    const constructor = binding && this.constructorOf(value);
    const declaration = constructor && this.compilation.declarationOfSignature(constructor);
    if (declaration) binding.needsCast = !isPublic(this.compilation, declaration);
    return binding;
  }

  /** The constructor that `new` runs, with the type arguments that this class gives to its parent. */
  constructorOf({ symbol }: ClassValue): ts.Signature | undefined {
    const { ts, checker } = this.compilation;
    return checker.getSignaturesOfType(checker.getTypeOfSymbol(symbol), ts.SignatureKind.Construct).at(-1);
  }

  /** The `class` of a type and those of its ancestors, the nearest first. */
  lineageOf(type: ts.Type): ts.ClassLikeDeclaration[] {
    const { compilation } = this;
    if (type.flags & compilation.ts.TypeFlags.Intersection)
      return compilation.partsOf(type).flatMap((part) => this.lineageOf(part));
    const body = this.#bodyOf(type);
    return body ? [body, ...basesOf(compilation, type).flatMap((base) => this.lineageOf(base))] : [];
  }

  #bodyOf(type: ts.Type): ts.ClassLikeDeclaration | undefined {
    const { compilation } = this;
    if (type.flags & compilation.ts.TypeFlags.Intersection)
      return compilation
        .partsOf(type)
        .map((part) => this.#bodyOf(part))
        .find(Boolean);
    const symbol = compilation.symbolOf(type);
    return symbol && compilation.declarationsOf(symbol).find((each) => compilation.ts.isClassLike(each));
  }

  #read(symbol: ts.Symbol): ClassValue | undefined {
    const { compilation } = this;
    const { ts, checker } = compilation;
    if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable))) return undefined;
    const declarations = compilation.declarationsOf(symbol);
    const body = declarations.find((each) => ts.isClassLike(each));
    if (body) {
      const name = nameOf(body) ?? pascalCase(basename(body.getSourceFile().fileName).replace(/\.\w+$/, ''));
      return { symbol, name, declaration: body, body, instance: checker.getDeclaredTypeOfSymbol(symbol) };
    }
    const declaration = declarations.find((each) => ts.isVariableDeclaration(each));
    const initializer = initializerOf(declaration);
    if (!declaration || !initializer || !(ts.isCallExpression(initializer) || ts.isClassExpression(initializer)))
      return undefined;
    const [constructor] = checker.getSignaturesOfType(checker.getTypeOfSymbol(symbol), ts.SignatureKind.Construct);
    const instance = constructor && checker.getReturnTypeOfSignature(constructor);
    return instance && { symbol, name: symbol.name, declaration, body: this.#bodyOf(instance), instance };
  }
}

/** What a class or an interface extends. A generic one's type arguments are not passed on. */
export function basesOf(compilation: Compilation, type: ts.Type): readonly ts.Type[] {
  const { ts, checker } = compilation;
  const flagsOf = (each: ts.Type): number =>
    each.flags & ts.TypeFlags.Object ? (each as ts.ObjectType).objectFlags : 0;
  const target = flagsOf(type) & ts.ObjectFlags.Reference ? compilation.targetOf(type) : type;
  return flagsOf(target) & ts.ObjectFlags.ClassOrInterface ? checker.getBaseTypes(target as ts.InterfaceType) : [];
}
