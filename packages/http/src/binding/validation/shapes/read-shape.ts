// Converts and checks a value by its type in tramline.gen.ts, in one pass.
import type { DtoPlan, ShapePlan } from '../../../compile/input';
import { reachableDtos } from '../../../compile/input/dto-graph';
import type { Shape, ShapeOf } from '../../../types/shape';
import { asList } from '../../text/lists';
import { compileBuilder } from '../build-dto';
import { compileFields } from '../check-value';
import { refuseUnknown } from '../clean-instance';
import { convertEach, type Convert, type Format } from '../convert-value';
import { assertDepth, type Inspection } from '../inspection';
import { clipEcho } from '../messages';
import { ROUNDED, isRounded } from '../rounded-integers';
import { isObject, ownValue, REFUSED } from '../scalar-checks';
import { nearestOf, refuse, refuseLength, refuseTag } from './refusals';
import { FAULT, ShapeMatcher } from './shape-matcher';
import { boundsOf, convertLeaf, elementAt, fieldNamesOf, indexedTypes, leafOf, meansAbsent } from './shape-parts';
import { candidatesFor, unionMembersOf } from './union-members';

type Data = Record<string, unknown>;

/** It gives `REFUSED` for a value whose issues it has reported, so that no rule of the user's sees that. */
export function shapeConverter(plan: ShapePlan, format: Format): Convert {
  return (value, inspection) => {
    if (format === 'text' && meansAbsent(plan.shape, value)) return undefined;
    const { issueCount } = inspection;
    const result = new ShapeReader(plan, format).read(plan.shape, value, plan.label, inspection);
    return inspection.issueCount > issueCount ? REFUSED : result;
  };
}

/** Reads one value. What it gives is a copy, without the fields that the type does not have. */
class ShapeReader {
  readonly #plan: ShapePlan;
  readonly #format: Format;
  readonly #isText: boolean;
  #matcher: ShapeMatcher | undefined;

  constructor(plan: ShapePlan, format: Format) {
    this.#plan = plan;
    this.#format = format;
    this.#isText = format === 'text';
  }

  read(shape: Shape, value: unknown, label: string, inspection: Inspection): unknown {
    switch (shape.kind) {
      case 'union':
        return this.#union(shape, value, label, inspection);
      case 'toJson':
        return this.read(shape.own!, value, label, inspection);
      case 'list':
      case 'set':
      case 'tuple':
      case 'map':
      case 'object': {
        assertDepth(inspection.depth++, inspection.subject);
        const result = this.#container(shape, value, label, inspection);
        inspection.depth--;
        return result;
      }
      default:
        return this.#leaf(shape, value, label, inspection);
    }
  }

  #leaf(shape: Shape, value: unknown, label: string, inspection: Inspection): unknown {
    const leaf = leafOf(shape)!;
    const isInexact = shape.kind === 'number' && isRounded(value, inspection);
    const converted = isInexact ? ROUNDED : convertLeaf(shape, leaf, value, this.#isText);
    return leaf.fits(converted) ? converted : refuse([shape], converted, label, inspection);
  }

  #container(
    shape: ShapeOf<'list' | 'set' | 'tuple' | 'map' | 'object'>,
    value: unknown,
    label: string,
    inspection: Inspection,
  ): unknown {
    if (shape.kind === 'map' || shape.kind === 'object') {
      // In text, an object with the keys 0, 1, 2… has already been read as a list.
      const hasFreeKeys = shape.kind === 'map' || shape.indexes !== undefined;
      const object = this.#isText && hasFreeKeys && Array.isArray(value) ? { ...value } : value;
      if (!isObject(object)) return refuse([shape], value, label, inspection);
      if (shape.kind === 'map') return this.#map(shape, object, label, inspection);
      const dto = this.#plan.dtos.get(shape);
      return dto ? this.#dto(dto, object, inspection) : this.#object(shape, object, label, inspection);
    }
    const list = value instanceof Set ? [...value] : this.#isText ? asList(value) : value;
    if (!Array.isArray(list)) return refuse([shape], value, label, inspection);
    if (shape.kind === 'tuple') return this.#tuple(shape, list, label, inspection);
    const each = `each value in ${label}`;
    const read: Convert = (sent, batch) =>
      this.#isText && meansAbsent(shape.element, sent) ? undefined : this.read(shape.element, sent, each, batch);
    const elements = convertEach(list, read, inspection, shape.kind === 'list');
    return shape.kind === 'set' ? new Set(elements) : elements;
  }

  #tuple(shape: ShapeOf<'tuple'>, list: readonly unknown[], label: string, inspection: Inspection): unknown {
    const [least, most] = boundsOf(shape);
    if (list.length < least || list.length > most) return refuseLength(least, most, list.length, label, inspection);
    return list.map((sent, index) =>
      this.#part(elementAt(shape, index, list.length), sent, `[${index}]`, `${label}[${index}]`, inspection),
    );
  }

  #map(shape: ShapeOf<'map'>, object: Data, label: string, inspection: Inspection): unknown {
    // The keys of JSON are always text.
    const keys = new ShapeReader(this.#plan, 'text');
    const map = new Map<unknown, unknown>();
    for (const [key, sent] of object instanceof Map ? object : Object.entries(object)) {
      const step = clipEcho(String(key));
      map.set(
        keys.#part(shape.key, key, step, `each key of ${label}`, inspection),
        this.#part(shape.element, sent, step, `each value in ${label}`, inspection),
      );
    }
    return map;
  }

  #object(shape: ShapeOf<'object'>, object: Data, label: string, inspection: Inspection): Data {
    const result: Data = {};
    for (const { name, type, optional } of shape.fields) {
      const sent = ownValue(object, name);
      if (sent !== undefined && !(this.#isText && meansAbsent(type, sent))) {
        result[name] = this.#part(type, sent, name, name, inspection);
      } else if (!optional && !inspection.isFull) inspection.add(name, `${name} is required`, 'required');
    }
    if (!shape.indexes && !inspection.subject.rejectsUnknown) return result;

    const names = fieldNamesOf(shape);
    for (const key of Object.keys(object)) {
      if (inspection.isFull) break;
      if (names.has(key) || key === '__proto__') continue;
      const types = indexedTypes(shape, key);
      if (types.length === 0 && inspection.subject.rejectsUnknown) refuseUnknown(key, inspection);
      for (const type of types) {
        if (this.#isText && meansAbsent(type, object[key])) continue;
        result[key] = this.#part(type, object[key], clipEcho(key), `each value in ${label}`, inspection);
      }
    }
    return result;
  }

  /** Its rules run at once, so none of its lists may be left half built. */
  #dto(dto: DtoPlan, object: Data, inspection: Inspection): unknown {
    const { mayBuildLater } = inspection;
    inspection.mayBuildLater = false;
    const instance = compileBuilder(dto, this.#format)(object, inspection) as Data;
    inspection.mayBuildLater = mayBuildLater;
    compileFields(dto)(instance, inspection);
    return instance;
  }

  /** Reads a field or an element, and puts `step` in front of the paths of its issues. */
  #part(shape: Shape, value: unknown, step: string, label: string, inspection: Inspection): unknown {
    if (inspection.isFull) return undefined;
    const { mark } = inspection;
    const result = this.read(shape, value, label, inspection);
    if (inspection.mark > mark) inspection.prefix(mark, step);
    return result;
  }

  #union(union: Shape, value: unknown, label: string, inspection: Inspection): unknown {
    const members = unionMembersOf(union);
    const candidates = candidatesFor(members, value, this.#isText);
    const hasParts = isObject(value) || Array.isArray(value);
    if (hasParts && candidates.length === 1) return this.read(candidates[0]!, value, label, inspection);
    if (isObject(value) && members.tag && candidates.length === 0) return refuseTag(members.tag, value, inspection);

    this.#matcher ??= new ShapeMatcher(this.#isText, inspection.subject, (shape) => planIn(this.#plan, shape));
    const { member, distance } = this.#matcher.match(union, value, inspection.depth);
    if (!member || (distance >= FAULT && !hasParts)) return refuse(members.all, value, label, inspection);
    const { mark } = inspection;
    const result = this.read(member, value, label, inspection);
    if (distance >= FAULT) inspection.remark(mark, nearestOf(member, candidates));
    return result;
  }
}

const plansByShape = new WeakMap<ShapePlan, ReadonlyMap<Shape | undefined, DtoPlan>>();

/** The matcher looks into DTOs too, so it needs the plans of those inside them. */
function planIn(plan: ShapePlan, shape: Shape): DtoPlan | undefined {
  let plans = plansByShape.get(plan);
  if (!plans) plansByShape.set(plan, (plans = new Map(reachableDtos(plan).map((dto) => [dto.shape, dto]))));
  return plans.get(shape);
}
