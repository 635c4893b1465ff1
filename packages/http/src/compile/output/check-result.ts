import type { Place, ProblemReport } from '@tramline/core';
import { nearestName } from '../../errors/nearest-name';
import { outputProblems, outputWarnings } from '../../errors/problems/output-problems';
import type { Shape, ShapeOf } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';
import { ClassShapes, withoutFields } from './class-shapes';
import type { ResultGroups } from './result-plan';
import { sentFields } from './sent-fields';

type Part = readonly [step: string, shape: Shape];

/** What a boot has learnt of one object. */
interface Survey {
  readonly parts: readonly Part[];
  readonly groups: readonly string[];
  /** Whether an earlier route has found nothing wrong at any depth. */
  isSound?: boolean;
}

const EVERY_GROUP: ResultGroups = () => undefined;

// Routes share most of their types, and entities reach each other, so each type is read only once.
const surveysByBoot = new WeakMap<ProblemReport, Map<string, Map<Shape, Survey>>>();
/** The shapes in which nothing is unsupported at any depth. */
const supported = new WeakSet<Shape>();

/** Reports each part of a result's type that would be sent and cannot be, and groups that select nothing. */
export function checkResult(
  root: Shape,
  groups: ResultGroups,
  place: Place,
  report: ProblemReport,
  types: TypeTable | undefined,
): void {
  const surveys = surveysOf(report, groups);
  const named = new Set<string>();
  const paths = new Map([[root, 'result']]);
  // A Map's loop also visits what is added.
  for (const [shape, path] of paths) {
    if (shape.kind === 'object' && !surveys.has(shape)) surveys.set(shape, survey(shape, groups, place, report, types));
    const known = surveys.get(shape);
    // A list of groups is compared with all that the type names, so it needs the whole walk.
    if (known?.isSound && !Array.isArray(groups)) continue;
    for (const group of known?.groups ?? []) named.add(group);
    for (const [step, part] of known?.parts ?? partsOf(shape)) if (!paths.has(part)) paths.set(part, path + step);
    if (shape.kind === 'unsupported')
      report.add(outputProblems.UNSUPPORTED_RESULT(path, shape.reason, shape.place, shape.fix), place);
  }
  const shapes = [...paths.keys()];
  if (shapes.every(({ kind }) => kind !== 'unsupported')) {
    for (const each of shapes.flatMap((shape) => surveys.get(shape) ?? [])) each.isSound = true;
  }
  for (const group of typeof groups === 'object' ? groups.filter((each) => !named.has(each)) : []) {
    const nearest = nearestName(group, named);
    // An instance in a part of unknown type may name any group.
    if (nearest || !shapes.some(({ kind }) => kind === 'any'))
      report.warn(outputWarnings.UNKNOWN_RESULT_GROUP(group, nearest), place);
  }
}

function surveysOf(report: ProblemReport, groups: ResultGroups): Map<Shape, Survey> {
  let byGroups = surveysByBoot.get(report);
  if (!byGroups) surveysByBoot.set(report, (byGroups = new Map()));
  const key = typeof groups === 'function' ? 'any' : JSON.stringify(groups ?? []);
  if (!byGroups.has(key)) byGroups.set(key, new Map());
  return byGroups.get(key)!;
}

function survey(
  shape: ShapeOf<'object'>,
  groups: ResultGroups,
  place: Place,
  report: ProblemReport,
  types: TypeTable | undefined,
): Survey {
  const possible = sentFields(shape, EVERY_GROUP, types);
  const named = possible.flatMap((field) => field.groups);
  const doubt = ClassShapes.of(types).doubtAbout(shape);
  if (doubt && possible.length === 0) return { parts: [['', withoutFields(shape.name!, doubt)]], groups: [] };
  if (doubt) {
    const names = possible.map(({ name }) => name);
    report.warn(outputWarnings.RESULT_FIELDS_UNSEEN(shape.name!, doubt, names), place);
  }
  const parts = (named.length > 0 ? sentFields(shape, groups, types) : possible)
    .filter(({ isTransformed }) => !isTransformed)
    .map(({ field, type }): Part => [`.${field.name}`, type]);
  return { parts: [...parts, ...indexPartsOf(shape)], groups: named };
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
