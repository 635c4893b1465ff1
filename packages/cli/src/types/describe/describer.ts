import type ts from '../compiler/typescript';
import type { ClassValue } from '../source/classes';
import { qualifiedName, type Sources } from '../source/sources';
import { annotationOf, pascalCase } from '../source/syntax';
import { builtInOf, isEmptyType, type BuiltIn } from './built-ins';
import { RESPONSE, Slot, unionOf, Unsupported, type Draft } from './draft';
import { Expansion } from './expansion';
import { Objects, type PartDescriber } from './objects';
import { describePrimitive } from './primitives';
import { notData, REASONS, type Reason } from './reasons';
import { describeTuple, hasFixedLength, requiredElementsOf } from './tuples';
import { TypeNames } from './type-names';
import { orderMembers } from './union-order';

/** Turns the compiler's types into drafts. A `site` is the declaration that has the type, for messages. */
export class Describer implements PartDescriber {
  readonly objects: Objects;
  readonly #names: TypeNames;
  readonly #byType = new Map<ts.Type, Slot>();
  readonly #byOrigin = new Map<string, Slot>();
  readonly #expansion = new Expansion();

  constructor(private readonly sources: Sources) {
    this.objects = new Objects(sources, this);
    this.#names = new TypeNames(sources);
  }

  describe(type: ts.Type, site: ts.Node): Draft {
    const { sources } = this;
    const { ts, checker } = sources;
    const known = this.#byType.get(type);
    if (known) return known;
    if (type.flags & ts.TypeFlags.Any && sources.isUnresolved(type)) return unsupported(REASONS.unresolved, site);
    if (type.flags & ts.TypeFlags.ESSymbolLike) return unsupported(REASONS.symbol, site);
    const primitive = describePrimitive(sources, type);
    if (primitive) return primitive;
    if (type.flags & ts.TypeFlags.Union) return this.#union(type, site, false);
    if (this.#awaitsArgument(type)) return 'any';
    if (type.flags & ts.TypeFlags.Intersection) return this.#intersection(type, site);
    if (type.flags & ts.TypeFlags.Object) return this.#object(type, site);
    // It depends on a type parameter that nothing has given an argument.
    const constraint = checker.getBaseConstraintOfType(type);
    return constraint && constraint !== type ? this.describe(constraint, site) : 'any';
  }

  /** For a field or a parameter, where `undefined` means that it may be left out. */
  describeOptional(type: ts.Type, site: ts.Node): { type: Draft; admitsUndefined: boolean } {
    const { sources } = this;
    const { TypeFlags } = sources.ts;
    const isUnion = type.flags & TypeFlags.Union;
    const admitsUndefined = (isUnion ? sources.partsOf(type) : [type]).some(({ flags }) => flags & TypeFlags.VoidLike);
    if (isUnion && admitsUndefined) return { type: this.#union(type, site, true), admitsUndefined };
    return { type: this.#loosen(this.describe(type, site), site), admitsUndefined };
  }

  describeInstance(value: ClassValue): Draft {
    const { instance, declaration } = value;
    if (this.sources.classes.ofInstance(instance) === value) return this.describe(instance, declaration);
    const slot = new Slot(this.#names.ofDeclaration(declaration), value.name);
    this.#expansion.later(slot, () => this.objects.describe(instance, declaration, value));
    return slot;
  }

  /** Fills in the types that were put off. */
  finish(): void {
    this.#expansion.finish();
  }

  /** As in `Dto<T>` from a generic `toJSON`: the compiler knows none of its fields until `T` is given. */
  #awaitsArgument(type: ts.Type): boolean {
    const { sources } = this;
    const { ts, checker } = sources;
    const isGeneric = sources.aliasOf(type)?.args.some(({ flags }) => flags & ts.TypeFlags.TypeParameter);
    const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
    return (
      Boolean(isGeneric && isObject) &&
      checker.getPropertiesOfType(type).length + checker.getIndexInfosOfType(type).length === 0
    );
  }

  /** Without strictNullChecks, `{ owner: null }` and `[]` may hold anything later. */
  #loosen(draft: Draft, site: ts.Node): Draft {
    const isEmpty = draft === 'null' || draft === 'undefined' || draft === 'never';
    return isEmpty && !this.sources.config.isStrictAboutNull && !annotationOf(site) ? 'any' : draft;
  }

  #union(type: ts.Type, site: ts.Node, dropsUndefined: boolean): Draft {
    const { sources } = this;
    const { ts, checker } = sources;
    const all = sources.partsOf(type);
    const parts = dropsUndefined ? all.filter(({ flags }) => !(flags & ts.TypeFlags.VoidLike)) : all;
    const members = (written: ts.TypeNode | undefined): Draft => {
      const hasBoth = parts.filter(({ flags }) => flags & ts.TypeFlags.BooleanLiteral).length === 2;
      const described = parts.map((part) => ({
        type: part,
        draft: hasBoth && part.flags & ts.TypeFlags.BooleanLiteral ? 'boolean' : this.describe(part, site),
      }));
      return unionOf(orderMembers(sources, described, type, written));
    };
    if (!dropsUndefined && this.#names.of(type)) return this.#slot(type, site, () => members(undefined));

    // `Status | null` keeps the name of Status.
    const empty = parts.filter(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.VoidLike));
    const present = empty.length > 0 || dropsUndefined ? checker.getNonNullableType(type) : type;
    if (present === type || !(present.flags & ts.TypeFlags.Union) || !this.#names.of(present))
      return members(annotationOf(site));
    return unionOf([this.describe(present, site), ...empty.map((part) => this.describe(part, site)).sort()]);
  }

  #intersection(type: ts.Type, site: ts.Node): Draft {
    const { sources } = this;
    const { TypeFlags } = sources.ts;
    const parts = sources.partsOf(type);
    if (parts.some(({ flags }) => flags & (TypeFlags.TypeVariable | TypeFlags.Conditional))) {
      const constraint = sources.checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? this.describe(constraint, site) : 'any';
    }
    // The rest of `string & Brand` exists only for the compiler.
    const branded =
      parts.find(({ flags }) => !(flags & (TypeFlags.Object | TypeFlags.NonPrimitive))) ??
      parts.find(
        (part) => part.flags & TypeFlags.Object && (sources.checker.isTupleType(part) || builtInOf(sources, part)),
      );
    const whole = parts.some((part) => sources.checker.isTupleType(part)) ? undefined : builtInOf(sources, type);
    if (whole?.is === 'list' && (!branded || requiredElementsOf(sources, type).length > 0))
      return this.#list(type, whole.args[0]!, site);
    if (branded) return this.describe(branded, site);
    // The compiler keeps `{ kind: 'a' } & { kind: 'b' }` in a union, though nothing fits it.
    const isNever =
      sources.checker.getPropertiesOfType(type).length === 0 && sources.checker.typeToString(type) === 'never';
    return isNever ? 'never' : this.#slot(type, site, () => this.objects.describe(type, site));
  }

  #object(type: ts.Type, site: ts.Node): Draft {
    const { sources } = this;
    const part = (each: ts.Type): Draft => this.describe(each, site);
    if (sources.checker.isTupleType(type))
      return this.#slot(type, site, () => describeTuple(sources, this, type, site));
    const builtIn: BuiltIn | undefined = builtInOf(sources, type);
    switch (builtIn?.is) {
      case undefined:
        return isEmptyType(sources, type) ? 'nonNull' : this.#slot(type, site, () => this.objects.describe(type, site));
      case 'list':
        return this.#list(type, builtIn.args[0]!, site);
      case 'set':
        return this.#slot(type, site, () => ({ kind: 'set', element: this.#loosen(part(builtIn.args[0]!), site) }));
      case 'map':
        return this.#slot(type, site, () => ({
          kind: 'map',
          key: part(builtIn.args[0]!),
          element: part(builtIn.args[1]!),
        }));
      case 'response':
        return RESPONSE;
      case 'reply':
        return { kind: 'reply' };
      case 'function':
      case 'promise':
        return unsupported(REASONS[builtIn.is], site);
      case 'opaque':
        return unsupported(notData(sources.symbolOf(type)?.name ?? 'object'), site);
      default:
        return builtIn!.is as Extract<BuiltIn['is'], Draft>;
    }
  }

  #list(type: ts.Type, element: ts.Type, site: ts.Node): Draft {
    return this.#slot(type, site, () => {
      const rest = this.#loosen(this.describe(element, site), site);
      const elements = requiredElementsOf(this.sources, type).map((each) => this.describe(each, site));
      if (elements.length === 0) return { kind: 'list', element: rest };
      return {
        kind: 'tuple',
        elements,
        required: elements.length,
        rest: hasFixedLength(this.sources, type) ? undefined : rest,
      };
    });
  }

  #slot(type: ts.Type, site: ts.Node, fill: () => Draft): Slot {
    const name = this.#names.of(type);
    const same = name && this.#byOrigin.get(name.origin);
    const slot = same ?? new Slot(name, pascalCase(qualifiedName(site)) || 'Anonymous');
    this.#byType.set(type, slot);
    if (same) return same;
    if (name) this.#byOrigin.set(name.origin, slot);
    // A named type without arguments cannot expand. Putting it off keeps a long chain of them from filling the stack.
    if (name && !name.origin.includes('<')) this.#expansion.later(slot, fill);
    else this.#expansion.now(slot, site, fill);
    return slot;
  }
}

function unsupported({ reason, fix }: Reason, site: ts.Node): Unsupported {
  return new Unsupported(reason, fix, site);
}
