import type ts from '../compiler/typescript';
import type { Binding } from '../source/bindings';
import type { ClassValue } from '../source/classes';
import { docCommentOf } from '../source/doc-comments';
import type { Sources } from '../source/sources';
import { decoratorsOf, hasModifier, initializerOf } from '../source/syntax';
import { Unsupported, type Draft, type DraftField, type DraftObject } from './draft';
import { FieldOrigins, type FieldOrigin } from './field-origins';
import { isData } from './is-data';
import { whyNotImportable } from './reasons';
import { fieldsLackingIn, toJsonOf } from './to-json';

/** How the types inside an object are described. */
export interface PartDescriber {
  describe(type: ts.Type, site: ts.Node): Draft;
  describeOptional(type: ts.Type, site: ts.Node): { readonly type: Draft; readonly admitsUndefined: boolean };
}

/** Describes objects by their fields. */
export class Objects {
  /** The classes whose instances or rules a described type needs. */
  readonly dataClasses = new Set<ClassValue>();
  /** The fields that a decorator hides or converts, so that their type need not be one that can be checked. */
  readonly converted = new WeakSet<DraftField>();
  readonly #origins: FieldOrigins;
  readonly #decorated = new Map<ClassValue, readonly ts.Node[]>();

  constructor(
    private readonly sources: Sources,
    private readonly parts: PartDescriber,
  ) {
    this.#origins = new FieldOrigins(sources);
  }

  describe(type: ts.Type, site: ts.Node, value = this.sources.classes.ofInstance(type)): Draft {
    const { sources, parts } = this;
    const { checker, packages } = sources;
    const properties = checker.getPropertiesOfType(type);
    const toJson = toJsonOf(sources, type);
    if (!toJson) return this.#ownData(type, properties, site, value);

    const { returned, declaration = site } = toJson;
    const own = packages.isAppCode(value?.declaration ?? declaration)
      ? this.#ownData(type, properties, site, value)
      : undefined;
    // JSON.stringify calls toJSON once, so a `return this` means the object's own fields.
    const isItself = returned === type || checker.getBaseConstraintOfType(returned) === type;
    if (isItself) return { kind: 'toJson', json: own ?? 'any', own };
    if (packages.isAppCode(declaration)) return { kind: 'toJson', json: parts.describe(returned, declaration), own };
    const json = this.#withOwnFields(returned, type, site) ?? parts.describe(returned, declaration);
    return { kind: 'toJson', json, own, inherited: own && true };
  }

  /** What a library's `toJSON` returns, with the app's fields that its type lacks. Undefined if it lacks none. */
  #withOwnFields(returned: ts.Type, type: ts.Type, site: ts.Node): Draft | undefined {
    const { json, lacking } = fieldsLackingIn(this.sources, returned, type) ?? {};
    if (!json || !lacking?.length) return undefined;
    const known = this.sources.checker.getPropertiesOfType(json);
    const object = this.#ownData(json, known, site, undefined) as DraftObject | Unsupported;
    if (object instanceof Unsupported) return object;
    const fields = [...object.fields];
    for (const [name, origin] of this.#origins.of(type)) {
      const property = lacking.find((each) => each.name === name);
      const field = property && this.#field(property, origin, site, undefined);
      if (field instanceof Unsupported) return field;
      // It is sent only if `toJSON` returns it.
      if (field) fields.push(Object.assign(field, { optional: true }));
    }
    return { ...object, fields };
  }

  #ownData(type: ts.Type, properties: readonly ts.Symbol[], site: ts.Node, value: ClassValue | undefined): Draft {
    const { sources, parts } = this;
    const binding = value && this.#identityOf(value);
    if (binding instanceof Unsupported) return binding;

    const byName = new Map(properties.map((property) => [property.name, property]));
    const fields: DraftField[] = [];
    for (const [name, origin] of this.#origins.of(type)) {
      const field = this.#field(byName.get(name)!, origin, site, value);
      if (field instanceof Unsupported) return field;
      // Only `@Expose` sends a getter, and a class that is not imported has none.
      if (field && (binding || !field.accessor)) fields.push(field);
    }
    const indexes = sources.checker
      .getIndexInfosOfType(type)
      .filter(({ keyType }) => !(keyType.flags & sources.ts.TypeFlags.ESSymbolLike))
      .map((index) => ({
        key: parts.describe(index.keyType, site),
        element: parts.describe(sources.valueTypeOf(index), site),
      }))
      .sort((a, b) => (JSON.stringify(a.key) < JSON.stringify(b.key) ? -1 : 1));
    const object: DraftObject = {
      kind: 'object',
      class: binding,
      fields,
      indexes: indexes.length > 0 ? indexes : undefined,
    };
    return object;
  }

  #field(
    property: ts.Symbol,
    origin: FieldOrigin,
    site: ts.Node,
    value: ClassValue | undefined,
  ): DraftField | Unsupported | undefined {
    const { sources } = this;
    const { ts, checker, libraryNames } = sources;
    const written = this.#asWritten(property, origin);
    if (!isData(sources, written)) return undefined;
    const declarations = sources.declarationsOf(written);
    const [declaration] = declarations;

    const declared = checker.getTypeOfSymbol(property);
    const from =
      !value && origin.owner && this.#hasDecorators(origin.owner) ? this.#identityOf(origin.owner) : undefined;
    if (from instanceof Unsupported) return from;

    const { type, admitsUndefined } = this.parts.describeOptional(declared, declaration ?? site);
    const initializer = value && !origin.isPartial ? initializerOf(declaration) : undefined;
    const hasDefault =
      initializer !== undefined && initializer.getText() !== 'undefined' && !ts.isPropertyAssignment(declaration!);
    const isAccessor = (each: ts.Node): boolean =>
      ts.isGetAccessorDeclaration(each) ||
      ts.isSetAccessorDeclaration(each) ||
      hasModifier(each, ts.SyntaxKind.AccessorKeyword);
    const { text: description, deprecated } = docCommentOf(declaration);
    const field: DraftField = {
      name: property.name,
      type,
      optional: admitsUndefined || hasDefault || (property.flags & ts.SymbolFlags.Optional) !== 0 || undefined,
      hasDefault: hasDefault || undefined,
      accessor: (value && declarations.some(isAccessor)) || undefined,
      from,
      description,
      deprecated,
    };
    if (declarations.some((each) => libraryNames.has(each, 'class-transformer', /^(Exclude|Transform)$/)))
      this.converted.add(field);
    return field;
  }

  /** A mapped type's property may have no declaration. That of its class tells whether it is a method. */
  #asWritten(property: ts.Symbol, { owner }: FieldOrigin): ts.Symbol {
    const { sources } = this;
    if (!owner || sources.declarationsOf(property).length > 0) return property;
    return sources.checker.getPropertiesOfType(owner.instance).find(({ name }) => name === property.name) ?? property;
  }

  /** A class of a library is described without its identity, unless it may have rules. */
  #identityOf(value: ClassValue): Binding | Unsupported | undefined {
    const { sources } = this;
    const { declaration } = value;
    if (!sources.packages.isAppCode(declaration)) return undefined;
    const binding = sources.classes.bindingOf(value);
    if (binding) this.dataClasses.add(value);
    if (binding || !this.hasRules(value)) return binding;
    const { reason, fix } = whyNotImportable(sources, value);
    return new Unsupported(`${reason}, so its decorators cannot be applied`, fix, declaration, true);
  }

  /** Whether a class has decorators that validate, hide or convert. */
  readonly hasRules = (value: ClassValue): boolean =>
    this.#decoratedParts(value).some((node) => this.sources.libraryNames.hasRules(node));

  #hasDecorators(value: ClassValue): boolean {
    const lineage = this.sources.classes.lineageOf(value.instance);
    return (
      this.#decoratedParts(value).length > 0 || lineage.some((each) => this.sources.packages.mayHideDecorators(each))
    );
  }

  #decoratedParts(value: ClassValue): readonly ts.Node[] {
    const { sources } = this;
    if (!this.#decorated.has(value)) {
      const members = sources.checker
        .getPropertiesOfType(value.instance)
        .flatMap((each) => sources.declarationsOf(each));
      const classes = sources.classes.lineageOf(value.instance);
      const nodes = [...classes, ...classes.flatMap((each) => [...each.members]), ...members];
      this.#decorated.set(
        value,
        nodes.filter((node) => decoratorsOf(sources, node).length > 0),
      );
    }
    return this.#decorated.get(value)!;
  }
}
