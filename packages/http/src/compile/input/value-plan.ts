import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Class } from '@tramline/core';
import type { TransformFnParams } from 'class-transformer';
import type { ValidatorConstraintInterface } from 'class-validator';
import type { Pipe } from '../../decorators/value-types';
import type { RuleMetadata } from '../../libraries/library-internals';
import type { FieldShape, Shape, ShapeOf } from '../../types/shape';

/** A single value that can be written as text. */
export type ScalarPlan =
  | { readonly kind: 'string' | 'number' | 'int' | 'boolean' | 'date' | 'bigint' | 'uuid' }
  | { readonly kind: 'one-of'; readonly values: readonly (string | number | boolean)[] };

/** One of several DTOs, from `@Type(…, { discriminator })`. */
export interface UnionPlan {
  readonly kind: 'union';
  /** The field whose value names the variant. */
  readonly discriminator: string;
  readonly keepsDiscriminator: boolean;
  readonly variants: readonly { readonly name: unknown; readonly dto: DtoPlan }[];
  /** Only in a description: the base class, if it has rules. Input that names no variant is refused. */
  readonly fallback: DtoPlan | undefined;
}

/** A type from tramline.gen.ts that is checked by its structure. */
export interface ShapePlan {
  readonly kind: 'shape';
  readonly shape: Shape;
  /** What messages call the value. */
  readonly label: string;
  /**
   * The plans of the objects in it that have rules: a class with rules, or a type such as `Partial<Dto>`, whose fields
   * come from one. Such an object is checked by its plan, and not by its shape.
   */
  readonly dtos: ReadonlyMap<Shape, DtoPlan>;
}

/** The type of a parameter or a field. */
export type ValuePlan =
  | ScalarPlan
  | UnionPlan
  | ShapePlan
  /** An array in the request, and an array or a Set in the handler. */
  | { readonly kind: 'list'; readonly element: ValuePlan; readonly asSet?: boolean }
  /** An object with any keys in the request, and a Map in the handler. */
  | { readonly kind: 'map'; readonly element: ValuePlan }
  | { readonly kind: 'dto'; readonly dto: DtoPlan }
  | { readonly kind: 'schema'; readonly schema: StandardSchemaV1 }
  | { readonly kind: 'pipe'; readonly type: Class<Pipe> }
  | { readonly kind: 'unchecked' };

/** A class with rules. Plans may form a cycle; within one app, a class has one plan for each value of `groups`. */
export interface DtoPlan {
  /** `Object` for a type such as `Partial<Dto>`, which has a class's fields and is no instance. */
  readonly type: Class;
  readonly name: string;
  /** What tramline.gen.ts says of it. Its name, if it has one, outlives a minifier. */
  readonly shape?: ShapeOf<'object'>;
  /** In the order that they are checked. */
  readonly fields: readonly FieldPlan[];
  /** The selected groups, sorted. Undefined if none are, or if they make no difference to this class. */
  readonly groups: readonly string[] | undefined;
  /** The groups that its own fields name for input, selected or not. */
  readonly namedGroups: readonly string[];
  /** Properties that a new instance may have, and that no rule in force covers. */
  readonly stripped: readonly string[];
  readonly planLate: PlanLate;
}

/** Plans a class that is not known until a request, with the same groups. Undefined if it has no rules. */
export type PlanLate = (type: Class) => DtoPlan | undefined;

/** How to plan a nested value whose class is not known at boot. */
export interface LatePlan {
  readonly planLate: PlanLate;
  /** Asks the `@Type` function, given the object as it was sent. Undefined if a transform makes the instance. */
  readonly classOf: ((sent: object) => unknown) | undefined;
}

/** One property of a DTO. */
export interface FieldPlan {
  readonly property: string;
  /** Its name in JSON or in a form, which `@Expose({ name })` may have changed. */
  readonly name: string;
  /** A whole number is a `number` with the rule `isInt`, and a UUID a `string` with `isUuid`. */
  readonly value: ValuePlan;
  /** What tramline.gen.ts says of it. */
  readonly declared?: FieldShape;
  /** Whether a request may leave it out, at least under some condition. */
  readonly optional: boolean;
  readonly nullable: boolean;
  /** What a new instance held at boot. */
  readonly default: unknown;
  /** False if requests cannot set it: a getter, or excluded from input. */
  readonly writable: boolean;
  /** False if it is excluded from output. */
  readonly readable: boolean;
  readonly rules: readonly RulePlan[];

  /** Whether its rules are skipped when it is absent. */
  readonly skipsAbsent: boolean;
  /** Whether its type requires it, whatever its rules say. */
  readonly isRequiredByType: boolean;
  /** From `@ValidateIf`. */
  readonly conditions: readonly ((object: object, value: unknown) => unknown)[];
  /** From `@Transform`, in the order of running. */
  readonly transforms: readonly ((params: TransformFnParams) => unknown)[];
  /** With `@Expose`, transforms run even if nothing was sent, except in a `PartialType`. */
  readonly exposed: boolean;
  /**
   * The type that the instance must hold after the transforms. It is checked in addition to the rules, and may differ
   * from `value`.
   */
  readonly held: ValuePlan;
  /** Where the type comes from: `@Type`, the declaration, or the rules. */
  readonly typedBy: 'decorator' | 'declaration' | 'rules';
  /** Whether its type is erased, and nothing says for sure that it is a list or that it is not. */
  readonly isCollectionGuessed: boolean;
  readonly hasSetter: boolean;
  /** From `@ValidateNested`, or from a type that holds a class. */
  readonly nested: Partial<Pick<RuleMetadata, 'message' | 'context'>> | undefined;
  readonly late: LatePlan | undefined;
  /** From `@ValidatePromise`: the rules are about what the value resolves to. */
  readonly isPromised: boolean;
  /** For a field that is `late` or promised, all of its decorators. */
  readonly delegated: readonly RuleMetadata[] | undefined;
}

/** One constraint on a field. */
export interface RulePlan extends Pick<RuleMetadata, 'message' | 'validateIf' | 'context'> {
  /** class-validator's name for it, such as `isLength`. */
  readonly name: string;
  /** The decorator's arguments, such as `[3, 32]`. */
  readonly constraints: readonly unknown[];
  /** Whether it is about each element. */
  readonly each: boolean;
  /** One of class-validator's; the user's own function; or the user's class, which comes from the container. */
  readonly origin: 'library' | 'function' | 'class';
  readonly constraint: Class<ValidatorConstraintInterface>;
}
