import type { Class, Place } from '@tramline/core';
import { typeProblems } from '../../errors/problems/type-problems';
import { membersOf, partsOf, withoutNull, type Shape, type ShapeOf } from '../../types/shape';
import type { DtoPlanner } from './dto-planner';
import type { DtoPlan, ValuePlan } from './value-plan';

/** A type from tramline.gen.ts, planned as input. */
export interface PlannedShape {
  readonly value: ValuePlan;
  readonly nullable: boolean;
}

/** Why each of these kinds cannot come from a client, and what to do. */
const NOT_INPUT: Partial<Record<Shape['kind'], readonly [reason: string, fix: string]>> = {
  bytes: ['it holds bytes', 'Take a body with @RawBody(), or a file with @UploadedFile(). In JSON, take a string.'],
  stream: ['it is a stream', 'Read the stream from @Req(), under @BodyOptions({ parse: false }).'],
  toJson: [
    "it is a library's class, which JSON cannot make",
    'Declare what the client sends, such as a string. In a class, a @Transform can make the instance of that.',
  ],
  events: ['it is a reply', 'Declare data.'],
  reply: ['it is a reply', 'Declare data.'],
};

/** A type that decorators could have named gets the plan that they would give. `label` names it in messages. */
export function planShape(shape: Shape, label: string, place: Place, planner: DtoPlanner): PlannedShape {
  const nullable = membersOf(shape).some(({ kind }) => kind === 'null');
  const value = simplePlan(withoutNull(shape), place, planner, []);
  return { nullable, value: value ?? { kind: 'shape', shape, label, dtos: dtosIn(shape, place, planner) } };
}

function simplePlan(shape: Shape, place: Place, planner: DtoPlanner, outer: readonly Shape[]): ValuePlan | undefined {
  switch (shape.kind) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'date':
      return { kind: shape.kind };
    case 'any':
      return { kind: 'unchecked' };
    case 'literal':
    case 'union':
      return choicePlan(membersOf(shape));
    case 'list':
    case 'set':
    case 'map': {
      if (outer.includes(shape) || (shape.kind === 'map' && shape.key.kind !== 'string')) return undefined;
      const element = simplePlan(shape.element, place, planner, [...outer, shape]);
      if (shape.kind === 'map') return element && { kind: 'map', element };
      return element && { kind: 'list', element, asSet: shape.kind === 'set' };
    }
    case 'object':
      return hasDecorators(shape) ? { kind: 'dto', dto: planObject(shape, place, planner) } : undefined;
    default:
      return undefined;
  }
}

function choicePlan(members: readonly Shape[]): ValuePlan | undefined {
  const values = members.flatMap((each) => (each.kind === 'literal' ? [each.value] : []));
  if (values.length === 0 || values.length < members.length) return undefined;
  const isBoolean = values.length === 2 && values.every((value) => typeof value === 'boolean');
  return isBoolean ? { kind: 'boolean' } : { kind: 'one-of', values };
}

/** Whether decorators may have a say in it. A class must also be constructed. */
function hasDecorators(shape: ShapeOf<'object'>): boolean {
  return shape.class !== undefined || shape.fields.some(({ from }) => from);
}

function planObject(shape: ShapeOf<'object'>, place: Place, planner: DtoPlanner): DtoPlan {
  return planner.plan((shape.class ?? Object) as Class, place, shape);
}

/** Plans the objects in a shape that have decorators, and reports the parts that no client can send. */
function dtosIn(root: Shape, place: Place, planner: DtoPlanner): Map<Shape, DtoPlan> {
  const dtos = new Map<Shape, DtoPlan>();
  // Iterating over a Map reaches what is added on the way, once each. Each shape has the nearest field around it.
  const found = new Map<Shape, string | undefined>([[root, undefined]]);
  for (const [shape, field] of found) {
    const add = (part: Shape, at = field): void => void (found.has(part) || found.set(part, at));
    if (shape.kind !== 'object') {
      const parts = partsOf(shape);
      for (const part of parts) add(part);
      const fault = shape.kind === 'unsupported' ? ([shape.reason, shape.fix] as const) : NOT_INPUT[shape.kind];
      const declaredAt = shape.kind === 'unsupported' ? shape.place : field;
      if (fault && parts.length === 0) planner.report.add(typeProblems.UNCHECKABLE_TYPE(declaredAt, ...fault), place);
    } else if (hasDecorators(shape)) dtos.set(shape, planObject(shape, place, planner));
    else {
      for (const { name, type } of shape.fields) add(type, shape.name ? `${shape.name}.${name}` : name);
      for (const { element } of shape.indexes ?? []) add(element);
    }
  }
  return dtos;
}
