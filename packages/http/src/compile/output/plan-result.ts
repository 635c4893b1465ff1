import { describeValue, lineage, type AbstractClass, type Place, type ProblemReport } from '@tramline/core';
import type { Settings } from '../../contracts/app-options';
import type { ReturnsOptions } from '../../contracts/results';
import { declarations } from '../../decorators/declaration';
import { outputProblems } from '../../errors/problems/output-problems';
import { stepProblems } from '../../errors/problems/step-problems';
import type { Shape } from '../../types/shape';
import { checkOptions, type OptionRules } from '../option-checks';
import { checkResult, isSupported } from './check-result';
import { ClassShapes } from './class-shapes';
import type { ResultPlan } from './result-plan';
import { withReturnType } from './with-return-type';
import { isSchema, listOf, unwrap } from './written-types';

/** The part of a compilation that a result needs. */
interface Planning {
  readonly report: ProblemReport;
  readonly settings: Pick<Settings, 'types'>;
}

const OPTIONS: OptionRules = {
  groups: {
    text: 'a list of names, or a function of the context that gives one',
    holds: (value) =>
      typeof value === 'function' || (Array.isArray(value) && value.every((each) => typeof each === 'string')),
  },
};

/** What a method answers with: its nearest `@Returns`, or else its return type. Undefined if neither says. */
export function planMethodResult(
  type: AbstractClass,
  method: string | symbol,
  place: Place,
  planning: Planning,
): ResultPlan | undefined {
  const { report, settings } = planning;
  const [written, second] =
    lineage(type)
      .map((each) => declarations.read(each, method)?.returns)
      .findLast(Boolean) ?? [];
  if (second) report.add(outputProblems.DUPLICATE_RETURNS(), { ...place, position: second.position });
  const node = settings.types?.methodOf(type, method)?.returns;
  const shape = node === undefined || node === 'any' ? undefined : settings.types!.shapeOf(node);
  if (written) {
    const { value, position } = written;
    return planDeclaredResult(value.type, value.options, { ...place, position }, planning, shape);
  }

  if (!shape) return undefined;
  if (!isSupported(shape)) checkResult(shape, undefined, place, report, settings.types);
  return { kind: 'shape', shape, groups: undefined };
}

/** Plans what was given to `@Returns` or to `route()`. Undefined means that a problem has been reported. */
export function planDeclaredResult(
  written: unknown,
  options: ReturnsOptions,
  place: Place,
  { report, settings: { types } }: Planning,
  returned?: Shape,
): ResultPlan | undefined {
  const { groups } = checkOptions(options, OPTIONS, place, report);
  try {
    const { type, depth } = unwrap(written);
    if (isSchema(type)) {
      if (groups) report.add(stepProblems.UNUSABLE_OPTION('groups', 'a schema has no groups.'), place);
      return { kind: 'schema', schema: type, depth };
    }
    const element = ClassShapes.of(types).shapeOfWritten(type);
    if (!element) return void report.add(outputProblems.BAD_RESULT_TYPE(describeValue(type), ...faultOf(type)), place);
    const named = listOf(element, depth);
    const shape = types ? withReturnType(named, returned, types, place, report) : named;
    checkResult(shape, groups, place, report, types);
    return { kind: 'shape', shape, groups };
  } catch (error) {
    const reason = `reading it threw "${(error as Partial<Error> | undefined)?.message ?? describeValue(error)}"`;
    const fix = 'Make each function that gives a type, here or in @Type, only return that type.';
    return void report.add(outputProblems.BAD_RESULT_TYPE(describeValue(written), reason, fix), place);
  }
}

/** The compiler lets `@Returns` reach a class through `applyDecorators`. */
export function checkReturnsOnClass(type: AbstractClass, report: ProblemReport): void {
  for (const each of lineage(type)) {
    const [written] = declarations.read(each)?.returns ?? [];
    if (written) report.add(outputProblems.MISPLACED_RETURNS(), { where: each.name, position: written.position });
  }
}

function faultOf(type: unknown): [reason: string, fix: string] {
  if (type === undefined) return ['an import cycle may have left it undefined', 'Write it as a function: () => Type.'];
  if (Array.isArray(type)) return ['a list has one type', 'Write [Type].'];
  if (typeof type === 'function')
    return ['it says nothing of the contents', 'Give a class or [Class], or Unchecked to send the result whole.'];
  if (Object.values(type ?? {}).some(isSchema))
    return ['it is an object of schemas', 'Make it one schema, as with z.object({ … }).'];
  return ['it is neither a class nor a schema', 'Give a class, [type], a Standard Schema, or () => type.'];
}
