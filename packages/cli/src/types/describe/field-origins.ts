import type ts from '../compiler/typescript';
import { basesOf, type ClassValue } from '../source/classes';
import type { Sources } from '../source/sources';
import { annotationOf, compareText, nameOf, walk } from '../source/syntax';
import { SchemaKeys } from './schema-keys';

/** How a property came to be in a type. */
export interface FieldOrigin {
  /** The class that it was taken from, which may have inherited it. */
  readonly owner?: ClassValue;
  /** It went through `Partial`, and `PartialType` drops defaults. */
  readonly isPartial?: boolean;
}

type Origins = ReadonlyMap<string, FieldOrigin>;

/**
 * Lists properties in the order in which an object gets them at run time, inherited ones first. The compiler's own order
 * depends on its version, and on what it happened to read before.
 */
export class FieldOrigins {
  readonly #known = new Map<ts.Type, Origins>();
  readonly #schemaKeys: SchemaKeys;

  constructor(private readonly sources: Sources) {
    this.#schemaKeys = new SchemaKeys(sources);
  }

  of(type: ts.Type): Origins {
    let origins = this.#known.get(type);
    if (!origins) {
      this.#known.set(type, new Map());
      this.#known.set(type, (origins = this.#list(type)));
    }
    return origins;
  }

  #list(type: ts.Type): Origins {
    const { sources } = this;
    const properties = new Map(sources.checker.getPropertiesOfType(type).map((each) => [each.name, each]));
    const origins = new Map<string, FieldOrigin>();
    for (const [name, origin] of this.#taken(type)) if (properties.has(name)) origins.set(name, origin);

    const others = [...properties.values()].filter(({ name }) => !origins.has(name));
    const keys = this.#schemaKeys.including(
      others.filter((each) => sources.declarationsOf(each).length === 0).map(({ name }) => name),
    );
    const rest = others
      .map((symbol) => {
        const [declaration] = sources.declarationsOf(symbol);
        const file = declaration ? sources.files.nameOf(declaration.getSourceFile()) : '';
        return { name: symbol.name, declaration, file, position: declaration?.pos ?? keys.indexOf(symbol.name) };
      })
      .sort((a, b) => compareText(a.file, b.file) || a.position - b.position || compareText(a.name, b.name));
    for (const { name, declaration } of rest) origins.set(name, { owner: this.#classAround(declaration) });

    const owner = sources.classes.ofInstance(type);
    const isPartial = sources.aliasOf(type)?.symbol.name === 'Partial';
    for (const [name, origin] of origins) {
      const isOwn = owner && sources.declarationsOf(properties.get(name)!)[0]?.parent === owner.body;
      origins.set(name, { owner: owner ?? origin.owner, isPartial: isPartial || (origin.isPartial && !isOwn) });
    }
    return origins;
  }

  /** The properties of the types that this one was made from. */
  #taken(type: ts.Type): (readonly [string, FieldOrigin])[] {
    const { sources } = this;
    const { ts, checker } = sources;
    if (type.flags & ts.TypeFlags.Intersection) {
      const all = sources.partsOf(type).flatMap((part) => [...this.of(part)]);
      // In `User & { email: string }`, the rules of User still cover the field.
      return [...all, ...all.filter(([, { owner }]) => owner)];
    }
    if (!(type.flags & ts.TypeFlags.Object)) return [];
    if ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped) return this.#mappedFrom(type);

    const symbol = sources.symbolOf(type);
    const literal = symbol && sources.declarationsOf(symbol).find((each) => ts.isObjectLiteralExpression(each));
    if (!literal) return basesOf(sources, type).flatMap((base) => [...this.of(base)]);
    const origins = new Map<string, FieldOrigin>();
    for (const member of literal.properties) {
      if (!ts.isSpreadAssignment(member)) {
        origins.set(nameOf(member) ?? '', {});
        continue;
      }
      // In `{ ...user, ...changes }`, the value may still be the user's, so its rules still cover the field.
      for (const [name, origin] of this.of(checker.getNonNullableType(checker.getTypeAtLocation(member.expression))))
        if (origin.owner || !origins.has(name)) origins.set(name, origin);
    }
    return [...origins];
  }

  /** `Pick<Admin, 'email'>` has its field from Admin, even if a parent of Admin declares it. */
  #mappedFrom(type: ts.Type): (readonly [string, FieldOrigin])[] {
    const { sources } = this;
    const { ts, checker } = sources;
    const alias = sources.aliasOf(type);
    const written = alias && annotationOf(sources.declarationsOf(alias.symbol)[0]);
    const writtenArgs = written && ts.isTypeReferenceNode(written) ? (written.typeArguments ?? []) : [];
    const args = alias?.args.length ? alias.args : writtenArgs.map((each) => checker.getTypeFromTypeNode(each));
    const hasFields = ({ flags }: ts.Type): boolean =>
      (flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
    const declarationIn = (holder: ts.Type): Map<string, ts.Declaration | undefined> =>
      new Map(checker.getPropertiesOfType(holder).map((each) => [each.name, sources.declarationsOf(each)[0]]));
    const own = declarationIn(type);
    const linked = args
      .slice(0, 1)
      .filter(hasFields)
      .flatMap((source) => {
        const theirs = declarationIn(source);
        return [...this.of(source)].filter(([name]) => own.get(name) === theirs.get(name));
      });

    // In `{ [K in Exclude<keyof T, X>]: T[K] }`, a field keeps no link to its declaration. Its rules still cover it.
    const indexed = [...own.values()].includes(undefined) ? this.#indexedIn(type) : [];
    const unlinked = (indexed.length > 0 ? [...args, ...indexed] : [])
      .filter(hasFields)
      .flatMap((source) => [...this.of(source)])
      .filter(([name, { owner }]) => owner && !own.get(name));
    return [...linked, ...unlinked];
  }

  /** Each `T` of a `T[K]` in the values of a mapped type. */
  #indexedIn(mapped: ts.Type): ts.Type[] {
    const { sources } = this;
    const symbol = sources.symbolOf(mapped);
    const values = symbol && annotationOf(sources.declarationsOf(symbol)[0]);
    const indexed: ts.Type[] = [];
    if (values) {
      walk(values, (node) => {
        if (sources.ts.isIndexedAccessTypeNode(node))
          indexed.push(sources.checker.getTypeFromTypeNode(node.objectType));
      });
    }
    return indexed;
  }

  #classAround(declaration: ts.Declaration | undefined): ClassValue | undefined {
    const { ts, classes } = this.sources;
    const holder = declaration && (ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent);
    return holder && ts.isClassLike(holder) ? classes.ofDeclaration(holder) : undefined;
  }
}
