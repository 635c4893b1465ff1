import type ts from '../compiler/typescript';
import { docCommentOf } from '../source/doc-comments';
import { isStandardLibrary } from '../source/packages';
import { qualifiedName, type Sources } from '../source/sources';
import { nameOf, pascalCase } from '../source/syntax';
import type { TypeName } from './draft';

/** Deeper type arguments would give a name that nobody can read. */
const MAX_DEPTH = 4;

/** Gives types the names that their users know them by. */
export class TypeNames {
  #inferred: Map<ts.Type, ts.Declaration> | undefined;

  constructor(private readonly sources: Sources) {}

  of(type: ts.Type, depth = 0): TypeName | undefined {
    const { sources } = this;
    const { ts } = sources;
    const symbol = sources.symbolOf(type);
    if (symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum)) {
      const value = sources.classes.ofInstance(type);
      if (value && value.body !== value.declaration) return this.ofDeclaration(value.declaration);
      const declaration = value?.declaration ?? sources.declarationsOf(symbol)[0];
      const isStatic = symbol.flags & ts.SymbolFlags.Class && !value;
      if (declaration && !isStatic && !isStandardLibrary(declaration.getSourceFile().fileName)) {
        const alias = sources.aliasOf(type);
        const named = alias && this.#ofAlias(alias.symbol, alias.args, depth);
        // A generic class stands under its plain name for `@Returns(Page)`, which gives it no arguments.
        const args = type === value?.instance ? [] : typeArgumentsOf(sources, type);
        return named ?? this.#applied(this.ofDeclaration(declaration, value?.name), args, depth);
      }
    }
    const alias = sources.aliasOf(type);
    const named = alias && this.#ofAlias(alias.symbol, alias.args, depth);
    if (named) return named;
    const declaration = this.#inferredAliases().get(type);
    return declaration && this.ofDeclaration(declaration);
  }

  ofDeclaration(declaration: ts.Declaration, text = nameOf(declaration) ?? 'Default'): TypeName {
    const file = declaration.getSourceFile();
    // The app's own types come first, and so keep their plain names.
    const origin = `${this.sources.files.has(file) ? 0 : 1} ${this.sources.files.nameOf(file)} ${qualifiedName(declaration)}`;
    const commented = this.sources.ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    return { text, origin, description: docCommentOf(commented).text };
  }

  /** The generic aliases of libraries, such as `Pick`, tell how a type was made, and not what it is. */
  #ofAlias(symbol: ts.Symbol, args: readonly ts.Type[], depth: number): TypeName | undefined {
    const [declaration] = this.sources.declarationsOf(symbol);
    if (!declaration) return undefined;
    // An alias inside a generic function is another type for each call.
    const { ts } = this.sources;
    if (!ts.isSourceFile(declaration.parent) && !ts.isModuleBlock(declaration.parent)) return undefined;
    const { isDeclarationFile, fileName } = declaration.getSourceFile();
    if (isStandardLibrary(fileName) || (isDeclarationFile && args.length > 0)) return undefined;
    return this.#applied(this.ofDeclaration(declaration), args, depth);
  }

  #applied(generic: TypeName, args: readonly ts.Type[], depth: number): TypeName | undefined {
    if (args.length === 0) return generic;
    const names = args.map((arg) => this.#ofArgument(arg, depth + 1));
    if (!names.every((name) => name !== undefined)) return undefined;
    return {
      text: `${generic.text}Of${names.map(({ text }) => text).join('And')}`,
      origin: `${generic.origin}<${names.map(({ origin }) => origin).join()}>`,
      description: generic.description,
    };
  }

  #ofArgument(type: ts.Type, depth: number): TypeName | undefined {
    const { sources } = this;
    const { ts, checker } = sources;
    if (depth > MAX_DEPTH) return undefined;
    const isComposite =
      type.flags & (ts.TypeFlags.Object | ts.TypeFlags.UnionOrIntersection) && !(type.flags & ts.TypeFlags.Boolean);
    if (!isComposite) {
      const text = checker.typeToString(type);
      const owner =
        type.flags & ts.TypeFlags.EnumLiteral ? sources.declarationsOf(sources.symbolOf(type)!)[0] : undefined;
      const isNameable = /^["\w .-]+$/.test(text) && !(type.flags & ts.TypeFlags.TypeParameter);
      return isNameable
        ? { text: pascalCase(text), origin: owner ? this.ofDeclaration(owner).origin : text }
        : undefined;
    }
    const named = this.of(type, depth);
    if (named) return named;
    if (sources.symbolOf(type)?.name === 'Date') return { text: 'Date', origin: 'Date' };
    const element =
      checker.isArrayType(type) && this.#ofArgument(checker.getTypeArguments(type as ts.TypeReference)[0]!, depth + 1);
    return element ? { text: `${element.text}List`, origin: `${element.origin}[]` } : undefined;
  }

  /** The compiler forgets the name in `type User = z.infer<typeof schema>`, so such aliases are looked up by their types. */
  #inferredAliases(): ReadonlyMap<ts.Type, ts.Declaration> {
    if (this.#inferred) return this.#inferred;
    const { ts, checker, files } = this.sources;
    this.#inferred = new Map();
    for (const file of files.all.filter((each) => files.exclusionOf(each) === undefined)) {
      for (const statement of file.statements) {
        if (!ts.isTypeAliasDeclaration(statement) || statement.typeParameters) continue;
        const written = statement.type;
        if (!ts.isTypeReferenceNode(written) && !ts.isTypeQueryNode(written) && !ts.isIndexedAccessTypeNode(written))
          continue;
        const type = checker.getTypeFromTypeNode(written);
        if (!this.#inferred.has(type) && this.#isDistinct(type)) this.#inferred.set(type, statement);
      }
    }
    return this.#inferred;
  }

  /** Unrelated places share such types as `string[]` and `string | null`, which therefore take no alias's name. */
  #isDistinct(type: ts.Type): boolean {
    const { sources } = this;
    const { TypeFlags } = sources.ts;
    if (type.flags & TypeFlags.Union) {
      return sources.partsOf(type).every((part) => part.flags & TypeFlags.StringLiteral || this.#isDistinct(part));
    }
    if (type.flags & TypeFlags.Intersection)
      return sources.partsOf(type).every(({ flags }) => flags & TypeFlags.Object);
    const isAnonymous =
      (type as ts.ObjectType).objectFlags & (sources.ts.ObjectFlags.Anonymous | sources.ts.ObjectFlags.Mapped);
    return Boolean(
      type.flags & TypeFlags.Object && isAnonymous && sources.checker.getPropertiesOfType(type).length > 0,
    );
  }
}

/** Without the argument that the compiler adds for `this`. */
function typeArgumentsOf(sources: Sources, type: ts.Type): readonly ts.Type[] {
  const { ts, checker } = sources;
  if (!(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference)) return [];
  const count = sources.typeParameterCount(sources.targetOf(type));
  return count === 0 ? [] : checker.getTypeArguments(type as ts.TypeReference).slice(0, count);
}
