import type { Place, ProblemReport } from '@tramline/core';
import { nearestName } from '../../errors/nearest-name';
import { outputProblems, outputWarnings } from '../../errors/problems/output-problems';
import type { Shape, ShapeOf } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';
import { ClassShapes, withoutFields } from './class-shapes';
import type { ResultGroups } from './result-plan';
import { sentFields } from './sent-fields';

type Part = readonly [step: string, shape: Shape];

const EVERY_GROUP: ResultGroups = () => undefined;

/** The shapes in which nothing is unsupported at any depth. Routes share most of their types. */
const supported = new WeakSet<Shape>();

/** Reports each part of a result's type that would be sent and cannot be, and groups that select nothing. */
export function checkResult(
  root: Shape,
  groups: ResultGroups,
  place: Place,
  report: ProblemReport,
  types: TypeTable | undefined,
): void {
  const named = new Set<string>();
  const paths = new Map([[root, 'result']]);
  // A Map's loop also visits what is added.
  for (const [shape, path] of paths) {
    const parts = shape.kind === 'object' ? sentPartsOf(shape) : partsOf(shape);
    for (const [step, part] of parts) if (!paths.has(part)) paths.set(part, path + step);
    if (shape.kind === 'unsupported')
      report.add(outputProblems.UNSUPPORTED_RESULT(path, shape.reason, shape.place, shape.fix), place);
  }
  // An instance in such a part may name any group.
  const hasOpenPart = [...paths.keys()].some(({ kind }) => kind === 'any');
  for (const group of Array.isArray(groups) ? (groups as string[]) : []) {
    const nearest = nearestName(group, named);
    if (named.has(group) || (hasOpenPart && !nearest)) continue;
    report.warn(outputWarnings.UNKNOWN_RESULT_GROUP(group, nearest), place);
  }

  function sentPartsOf(shape: ShapeOf<'object'>): Part[] {
    const possible = sentFields(shape, EVERY_GROUP, types);
    for (const field of possible) for (const group of field.groups) named.add(group);
    const doubt = ClassShapes.of(types).doubtAbout(shape);
    if (doubt && possible.length === 0) return [['', withoutFields(shape.name!, doubt)]];
    if (doubt) {
      const names = possible.map(({ name }) => name);
      report.warn(outputWarnings.RESULT_FIELDS_UNSEEN(shape.name!, doubt, names), place);
    }
    const fields = sentFields(shape, groups, types).filter(({ isTransformed }) => !isTransformed);
    return [...fields.map(({ field, type }): Part => [`.${field.name}`, type]), ...indexPartsOf(shape)];
  }
}

/** It reads no decorator, and so is much quicker than `checkResult`. Hidden fields count too. */
export function isSupported(root: Shape): boolean {
  const seen = new Set([root]);
  for (const shape of seen) {
    if (shape.kind === 'unsupported') return false;
    if (!supported.has(shape)) for (const [, part] of partsOf(shape)) seen.add(part);
  }
  for (const shape of seen) supported.add(shape);
  return true;
}

function partsOf(shape: Shape): Part[] {
  switch (shape.kind) {
    case 'list':
    case 'set':
    case 'map':
      return [['[]', shape.element]];
    case 'tuple':
      return [...shape.elements, shape.rest ?? [], shape.tail ?? []].flat().map((each) => ['[]', each]);
    case 'object':
      return [...shape.fields.map(({ name, type }): Part => [`.${name}`, type]), ...indexPartsOf(shape)];
    case 'union':
      return shape.members.map((member) => ['', member]);
    case 'toJson':
      return [['', shape.json]];
    case 'events':
      return [['.data', shape.data]];
    default:
      return [];
  }
}

function indexPartsOf({ indexes = [] }: ShapeOf<'object'>): Part[] {
  return indexes.map(({ element }) => ['[]', element]);
}
