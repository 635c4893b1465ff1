import { types } from 'node:util';
import { isDataClass, unionOf } from '../../compile/output/written-types';
import type { Shape } from '../../types/shape';
import { CycleError, UNWATCHED_DEPTH, type Key } from '../cycles';
import { isOrdinaryDate } from '../json/iso-date';
import { Serializer } from '../serializer';
import { propertyKeyOf } from '../unsendable';
import { chooseMember } from './choose-member';
import type { Layout } from './layout';
import { asInstance, type Data, type Member } from './member';
import type { Selection } from './selection';
import { classOfShape, elementAt, elementsOf, isListed, isOpen, recordElementOf } from './shape-kinds';
import { fieldsSourceOf, isJsonPrimitive, visibleEntriesOf } from './special-objects';
import { cutTransformed, hideFields, runTransforms } from './transforms';
import { ValueFit, valueOf } from './value-fit';

/**
 * Cuts one result down to its type, as plain data. Dates, and the parts whose type is open, are left as they are for
 * the output rules, which always follow. A value of another kind than declared keeps its kind, and is still cut.
 */
export class Cutter {
  readonly selection: Selection;
  readonly #ancestors: object[] = [];
  readonly #shapes: Shape[] = [];
  readonly #keys: Key[] = [];
  #fit: ValueFit | undefined;

  constructor(selection: Selection) {
    this.selection = selection;
  }

  cut(value: unknown, shape: Shape, key: Key = ''): unknown {
    if (typeof value === 'bigint') return this.#bigint(value, shape);
    if (typeof value !== 'object' || value === null || isOrdinaryDate(value)) return value;
    const ancestors = this.#ancestors;
    const shapes = this.#shapes;
    // An object may contain itself as long as its type ends.
    const isRepeated =
      ancestors.length > UNWATCHED_DEPTH && ancestors.some((each, index) => each === value && shapes[index] === shape);
    ancestors.push(value);
    shapes.push(shape);
    this.#keys.push(key);
    if (isRepeated) throw new CycleError(ancestors, this.#keys);
    const data = this.#object(value as Data, this.choose(value, shape), key);
    ancestors.pop();
    shapes.pop();
    this.#keys.pop();
    return data;
  }

  /** The member of a union that an object is, or else the shape itself. */
  choose(value: object, shape: Shape): Shape {
    if (shape.kind !== 'union') return shape;
    return chooseMember(value as Data, shape, this.selection, (this.#fit ??= new ValueFit(this.selection)));
  }

  /** What is sent for one field of an object. */
  member(object: Data, member: Member): unknown {
    const { read, property, classFor, hiddenBy, transforms, name } = member;
    const held = read ? read(object) : object[property];
    const computed = classFor?.(object);
    const type = isDataClass(computed) ? this.selection.classes.shapeOf(computed) : member.type;
    const cut = (value: unknown): unknown => this.cut(hiddenBy ? hideFields(value, hiddenBy) : value, type, name);
    if (transforms.length === 0) return cut(held);
    if (held === undefined && !member.isExposed && !(property in object)) return undefined;
    const made = runTransforms(held, object, member, this.selection.groups);
    return this.#open(cutTransformed(made, held, type, cut));
  }

  /** The output rules that follow know no groups, so the instances in an open part get theirs here. */
  #open(value: unknown): unknown {
    const { groups } = this.selection;
    return groups ? new Serializer({ usesClassRules: true, isFinal: false, groups }).serialize(value) : value;
  }

  /** JSON has no such numbers, and a client would round a large one. */
  #bigint(value: bigint, shape: Shape): unknown {
    const isDeclared = this.selection.membersOf(shape).some(({ kind }) => kind === 'bigint');
    return isDeclared && !('toJSON' in BigInt.prototype) ? String(value) : value;
  }

  #object(object: Data, shape: Shape, key: Key): unknown {
    if (ArrayBuffer.isView(object)) return object;
    if (isOpen(shape)) return this.#open(object);
    if (shape.kind === 'unsupported')
      throw new TypeError(`${shape.place} cannot be sent: ${shape.reason}. ${shape.fix}`);
    if (typeof object.toJSON === 'function') return this.#withToJson(object, shape, key);
    if (shape.kind !== 'toJson' || (Array.isArray(object) && shape.own)) return this.#data(object, shape, undefined);

    const { own, json } = shape;
    const type = classOfShape(shape);
    if (own?.kind !== 'object' || shape.inherited || typeof type?.prototype.toJSON !== 'function')
      return this.#object(object, this.choose(object, isOpen(json) ? (own ?? json) : json), key);
    // A row stands for an instance, whose toJSON may be what hides a field.
    const declared = Object.entries(object).filter(([name]) => own.fields.some((field) => field.name === name));
    return this.#withToJson(asInstance(Object.fromEntries(declared), type), shape, key);
  }

  #withToJson(instance: Data, shape: Shape, key: Key): unknown {
    const declared = shape.kind === 'toJson' ? shape.json : shape;
    if (isOpen(declared)) return this.#open(instance);
    const json: unknown = (instance.toJSON as (key: string) => unknown)(String(key));
    // An id, a decimal or a URL has nothing to hide, and is of more use to an interceptor as it is.
    if (typeof json !== 'object' || json === null) return instance;
    const chosen = this.choose(json, declared);
    return isOpen(chosen) ? this.#open(instance) : this.#data(json as Data, chosen, instance);
  }

  /** `instance` is the object whose `toJSON` gave this one. */
  #data(object: Data, shape: Shape, instance: Data | undefined): unknown {
    if (Array.isArray(object)) return this.#list(object, shape);
    let source = object;
    if (Object.getPrototypeOf(object) !== Object.prototype) {
      if (types.isSet(object)) return this.#list([...object], shape);
      if (types.isMap(object)) return this.#map(object, shape);
      if (isJsonPrimitive(object)) return object;
      source = fieldsSourceOf(object, this.#keys.at(-1) === '');
    }
    if (shape.kind === 'map') return this.#map(new Map(visibleEntriesOf(source)), shape);
    const declared = this.#objectIn(shape, source);
    if (declared.kind === 'object' && !isOpen(declared))
      return this.#fields(source, this.selection.layoutOf(declared), instance);
    if (declared.kind === 'toJson' || declared.kind === 'map')
      return instance ? {} : this.#object(source, declared, '');
    return isOpen(declared) ? this.#open(instance ?? source) : {};
  }

  /** For an object in the place of a list, the type of the list's elements. */
  #objectIn(shape: Shape, object: Data): Shape {
    let inner = shape;
    // A list may be a list of itself.
    for (let level = 0; level < UNWATCHED_DEPTH && isListed(inner); level++) {
      inner = this.choose(object, unionOf(elementsOf(inner)));
    }
    return inner;
  }

  #list(list: readonly unknown[], shape: Shape): unknown[] {
    const copy: unknown[] = [];
    const otherwise = isListed(shape) ? undefined : (recordElementOf(shape) ?? shape);
    for (let index = 0; index < list.length; index++) {
      const element = isListed(shape) ? elementAt(shape, index, list.length) : otherwise;
      if (!element) break;
      copy.push(this.cut(list[index], element, index));
    }
    return copy;
  }

  #map(map: ReadonlyMap<unknown, unknown>, shape: Shape): Data {
    const entries = [...map].map(([key, value]) => [propertyKeyOf(key), value] as const);
    if (shape.kind === 'object')
      return this.#fields(Object.fromEntries(entries), this.selection.layoutOf(shape), undefined);
    const elements = elementsOf(shape);
    if (elements.length === 0) return {};
    const element = unionOf(elements);
    return Object.fromEntries(entries.map(([key, value]) => [key, this.cut(value, element, key)]));
  }

  #fields(object: Data, declared: Layout, instance: Data | undefined): Data {
    const layout = declared.for(object);
    const data: Data = {};
    const copy = (member: Member | undefined): void => {
      if (!member) return;
      const value = instance ? this.#fromToJson(object, member, layout, instance) : this.member(object, member);
      if (value === undefined || typeof value === 'function' || typeof value === 'symbol') return;
      if (member.name !== '__proto__') data[member.name] = value;
      else Object.defineProperty(data, member.name, { value, enumerable: true, writable: true, configurable: true });
    };
    for (const member of layout.members) copy(member);
    if (layout.indexes.length > 0) for (const key of Object.keys(object)) copy(layout.indexMember(key));
    return data;
  }

  /** The instance's rules apply to the values that `toJSON` passes through, and not to those that it has changed. */
  #fromToJson(json: Data, member: Member, layout: Layout, instance: Data): unknown {
    const { property } = member;
    const value = valueOf(json, property);
    if (value === undefined) return undefined;
    if (!(property in instance)) return this.cut(value, member.type, member.name);
    const own = layout.for(instance);
    const ruled = own.member(property) ?? own.indexMember(property);
    if (!ruled) return undefined;
    return Object.is(value, instance[property])
      ? this.member(instance, ruled)
      : this.cut(value, member.type, member.name);
  }
}
