import { types } from 'node:util';
import type { FieldShape, Shape, ShapeOf } from '../../types/shape';
import type { Data } from './member';
import type { Selection } from './selection';
import { elementAt, isInstance, isListed, isOpen } from './shape-kinds';

/** Tells whether values have a type. It is for one result, and looks at each object once for each type. */
export class ValueFit {
  readonly #selection: Selection;
  readonly #known = new Map<object, Map<Shape, boolean>>();

  constructor(selection: Selection) {
    this.#selection = selection;
  }

  fits(value: unknown, shape: Shape): boolean {
    if (shape.kind === 'union') return this.#selection.membersOf(shape).some((member) => this.fits(value, member));
    if (typeof value !== 'object' || value === null) return primitiveFits(value, shape);
    let verdicts = this.#known.get(value);
    if (!verdicts) this.#known.set(value, (verdicts = new Map()));
    if (!verdicts.has(shape)) {
      // An object that contains itself fits there if it fits everywhere else.
      verdicts.set(shape, true);
      verdicts.set(shape, this.#objectFits(value as Data, shape));
    }
    return verdicts.get(shape)!;
  }

  /** Undefined for a field that tells nothing: one that is absent and may be, or that the class computes. */
  fieldFits(object: Data, field: FieldShape, shape: ShapeOf<'object'>): boolean | undefined {
    if (field.accessor) return undefined;
    const value = valueOf(object, field.name);
    const sent = this.#selection.layoutOf(shape).member(field.name);
    // A query often leaves out the columns that are hidden anyway.
    if (value === undefined) return field.optional || !sent || this.fits(value, sent.type) ? undefined : false;
    return this.fits(value, sent?.type ?? field.type);
  }

  #objectFits(object: Data, shape: Shape): boolean {
    if (isOpen(shape) || shape.kind === 'unsupported') return true;
    if (shape.kind === 'date') return types.isDate(object);
    if (shape.kind === 'bytes') return ArrayBuffer.isView(object);
    if (shape.kind === 'toJson')
      return typeof object.toJSON === 'function' || this.fits(object, shape.own ?? shape.json);
    if (Array.isArray(object) || types.isSet(object)) return isListed(shape) && this.#listFits([...object], shape);
    if (types.isMap(object))
      return shape.kind === 'map' && [...object.values()].every((each) => this.fits(each, shape.element));
    if (shape.kind !== 'object' || types.isDate(object)) return false;
    // An instance may lack fields, as an entity does whose relations were not loaded.
    const mayLack = (field: FieldShape): boolean => isInstance(object, shape) && object[field.name] === undefined;
    const layout = this.#selection.layoutOf(shape);
    const keyFits = (key: string): boolean => {
      const member = layout.indexMember(key);
      return !member || this.fits(object[key], member.type);
    };
    return (
      shape.fields.every((field) => this.fieldFits(object, field, shape) !== false || mayLack(field)) &&
      (layout.indexes.length === 0 || Object.keys(object).every(keyFits))
    );
  }

  #listFits(list: readonly unknown[], shape: ShapeOf<'list' | 'set' | 'tuple'>): boolean {
    if (shape.kind === 'tuple' && list.length < shape.required + (shape.tail?.length ?? 0)) return false;
    return list.every((each, index) => {
      const element = elementAt(shape, index, list.length);
      return element !== undefined && this.fits(each, element);
    });
  }
}

/** What every object inherits, such as `constructor`, is no value of a field. */
export function valueOf(object: Data, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(object, name) ? undefined : object[name];
}

function primitiveFits(value: unknown, shape: Shape): boolean {
  switch (shape.kind) {
    case 'any':
    case 'unsupported':
      return true;
    case 'nonNull':
      return value !== null && value !== undefined;
    case 'null':
      return value === null;
    case 'literal':
      return value === shape.value;
    case 'template':
      return typeof value === 'string' && new RegExp(shape.pattern, 'u').test(value);
    default:
      return value !== null && typeof value === shape.kind;
  }
}
