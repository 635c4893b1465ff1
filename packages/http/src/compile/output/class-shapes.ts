import type { AbstractClass } from '@tramline/core';
import type { FieldShape, Shape } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';
import { exposedMembersOf, fieldsOfClass } from './class-fields';
import { inferField } from './infer-field';
import { ANY, isDataClass, listOf, simpleShapeOf, unwrap } from './written-types';

/** Gives each class one shape in an app: the one in its `types`, or else what can be known without them. */
export class ClassShapes {
  static readonly #withoutTypes = new ClassShapes(undefined);
  static readonly #byTable = new WeakMap<TypeTable, ClassShapes>();
  readonly #types: TypeTable | undefined;
  readonly #inferred = new WeakMap<AbstractClass, Shape>();
  readonly #doubts = new WeakMap<Shape, string>();

  static of(types: TypeTable | undefined): ClassShapes {
    if (!types) return this.#withoutTypes;
    if (!this.#byTable.has(types)) this.#byTable.set(types, new ClassShapes(types));
    return this.#byTable.get(types)!;
  }

  private constructor(types: TypeTable | undefined) {
    this.#types = types;
  }

  shapeOf(type: AbstractClass): Shape {
    return this.#types?.instanceOf(type) ?? this.#inferred.get(type) ?? this.#infer(type);
  }

  /** The shape of a type as a decorator takes it. Undefined for a schema, and for what is no type. */
  shapeOfWritten(written: unknown): Shape | undefined {
    const { type, depth } = unwrap(written);
    const element = isDataClass(type) ? this.shapeOf(type) : simpleShapeOf(type);
    return element && listOf(element, depth);
  }

  /** Why a shape that was inferred may lack some fields of its class. */
  doubtAbout(shape: Shape): string | undefined {
    return this.#doubts.get(shape);
  }

  #infer(type: AbstractClass): Shape {
    const { name, prototype } = type;
    const { names, initial, doubt } = fieldsOfClass(type);
    const fields: FieldShape[] = [];
    const own: Shape = { kind: 'object', class: type, name, fields };
    let shape: Shape = own;
    if (typeof prototype.toJSON === 'function') shape = { kind: 'toJson', json: ANY, own, name };
    else if (names.length === 0 && exposedMembersOf(type).length === 0) shape = withoutFields(name, doubt);
    else if (doubt) this.#doubts.set(shape, doubt);
    // The shape is stored before its fields are known, so that a class can contain itself.
    this.#inferred.set(type, shape);
    for (const each of names) fields.push(inferField(type, each, initial.get(each), this));
    return shape;
  }
}

export function withoutFields(name: string, reason: string | undefined): Shape {
  return {
    kind: 'unsupported',
    place: `class ${name}`,
    reason: `no field to send is known${reason ? `, because ${reason}` : ''}`,
    fix: 'Run `tramline types` and give the app its `types`, or put @Expose() on each field to send.',
  };
}
