import { isClass, lineage, type AbstractClass } from '../metadata/class';
import { declaredParameterTypes } from '../metadata/metadata-slot';
import type { Place } from '../problems/problem-report';
import { injectables, injections, propertyInjections } from './decorators';
import type { InjectedType, KnownTypes } from './known-types';

/** One parameter or property that the container must fill. */
export interface Dependency {
  /** Whatever was given or emitted, which may be no token at all. */
  readonly token: unknown;
  readonly origin: 'explicit' | 'declared' | 'no-metadata';
  /** The type as written, if it is known to be no class. */
  readonly typeText?: string;
  readonly optional: boolean;
  readonly isProperty?: boolean;
  readonly place: Place;
}

/** The parameters of the constructor that `new target()` runs, which may be an ancestor's. */
export function constructorDependencies(target: AbstractClass, types?: KnownTypes): Dependency[] {
  const declaringClass = lineage(target).findLast((each) => parameterCount(each) !== undefined) ?? target;
  const known = knownParameters(target, types);
  return Array.from({ length: known?.length ?? parameterCount(declaringClass) ?? 0 }, (_, index) =>
    withKnownType(dependencyAt(declaringClass, undefined, index), known?.[index]),
  );
}

/** A class that the types do not know, such as a test's stand-in, may still inherit a constructor that they do. */
function knownParameters(target: AbstractClass, types: KnownTypes | undefined): readonly InjectedType[] | undefined {
  if (!types) return undefined;
  for (const each of lineage(target).reverse()) {
    const known = types.classOf(each)?.inject;
    if (known || parameterCount(each) !== undefined || each.length > 0 || hasEmptyConstructor(each)) return known;
  }
  return undefined;
}

/** Adds what the compiler knows of a dependency. A token given to `@Inject` wins. */
export function withKnownType(dependency: Dependency, known: InjectedType | undefined): Dependency {
  if (!known) return dependency;
  const optional = dependency.optional || known.optional === true;
  if (dependency.origin === 'explicit') return { ...dependency, optional };
  // Decorator metadata may have a class that the types could not import.
  const token = known.class ?? dependency.token;
  return { ...dependency, optional, token, origin: 'declared', typeText: known.class ? undefined : (known.text ?? '') };
}

/** The properties that have `@Inject` or `@Optional`, inherited ones too. A subclass's decorators replace its parent's. */
export function propertyDependencies(target: AbstractClass, types?: KnownTypes): Map<string | symbol, Dependency> {
  const found = new Map<string | symbol, Dependency>();
  for (const each of lineage(target)) {
    for (const key of propertyInjections.methods(each)) {
      const { explicit, optional = false, position } = propertyInjections.read(each, key)!;
      const isDeclared = Reflect.hasOwnMetadata('design:type', each.prototype, key);
      found.set(key, {
        token: explicit ? explicit.token : Reflect.getOwnMetadata('design:type', each.prototype, key),
        origin: explicit ? 'explicit' : isDeclared ? 'declared' : 'no-metadata',
        optional,
        isProperty: true,
        place: { where: `${each.name}.${String(key)}`, position },
      });
    }
    for (const [key, known] of Object.entries(types?.classOf(each)?.properties ?? {})) {
      if (found.has(key)) found.set(key, withKnownType(found.get(key)!, known));
    }
  }
  return found;
}

/** The parameters of this very class's method that have `@Inject` or `@Optional`, by index. */
export function methodDependencies(target: AbstractClass, method: string | symbol): Map<number, Dependency> {
  const found = new Map<number, Dependency>();
  injections.read(target, method)?.forEach((_, index) => found.set(index, dependencyAt(target, method, index)));
  return found;
}

/** Undefined for a class that shows no sign of a constructor of its own. */
function parameterCount(target: AbstractClass): number | undefined {
  const declared = declaredParameterTypes(target);
  if (declared) return declared.length;
  const injected = injections.read(target)?.length ?? 0;
  const required = injectables.read(target) || injected > 0 ? target.length : 0;
  return Math.max(injected, required) || undefined;
}

/** A class whose constructor needs arguments that no decorator describes. */
export function undescribedConstructor(target: AbstractClass, types?: KnownTypes): AbstractClass | undefined {
  if (knownParameters(target, types)) return undefined;
  for (const each of lineage(target).reverse()) {
    if (parameterCount(each) !== undefined) return undefined;
    if (each.length > 0 && isClass(each)) return each;
    if (hasEmptyConstructor(each)) return undefined;
  }
  return undefined;
}

/** A constructor without parameters gives its parent the arguments itself. Only the source shows that there is one. */
function hasEmptyConstructor(target: AbstractClass): boolean {
  const source = Function.prototype.toString.call(target);
  return /\bconstructor\s*\(\s*\)/.test(source) && !source.includes('super(...arguments)');
}

function dependencyAt(declaringClass: AbstractClass, method: string | symbol | undefined, index: number): Dependency {
  const record = injections.read(declaringClass, method)?.[index];
  const types = declaredParameterTypes(declaringClass, method);
  return {
    token: record?.explicit ? record.explicit.token : types?.[index],
    origin: record?.explicit ? 'explicit' : types ? 'declared' : 'no-metadata',
    optional: record?.optional ?? false,
    place: {
      where: `${declaringClass.name}.${String(method ?? 'constructor')}, parameter ${index + 1}`,
      position: record?.position ?? injectables.read(declaringClass)?.position,
    },
  };
}
