import { describeValue, isThenable, type Class } from '@tramline/core';
import type { GroupSelection, Presence } from '../../decorators/parameters';
import { nearestName } from '../../errors/nearest-name';
import { inputProblems, inputWarnings } from '../../errors/problems/input-problems';
import { hasRules } from '../../libraries/library-internals';
import type { ParameterTypes } from '../../types/app-types';
import { groupsNamedIn, hasLateClasses, reachableDtos } from './dto-graph';
import { DtoPlanner } from './dto-planner';
import { erasureOf } from './exact-field-type';
import type { Groups } from './groups';
import type { HandlerSite } from './handler-site';
import { nestPipeProblem } from './nest-pipes';
import { fieldsOf } from './object-fields';
import type { BodyParameterPlan, TextParameterPlan } from './parameter-plan';
import { planShape } from './plan-shape';
import { isSchema, planType } from './plan-type';
import { oneOfPlan, recordedEnumMembers } from './scalar-types';
import type { ValuePlan } from './value-plan';
import { planValueProviders } from './value-providers';

/** A handler's site, narrowed to one parameter. */
export interface ParameterSite extends HandlerSite {
  /** Undefined if the compiler emits no metadata. */
  readonly declared: { readonly type: unknown } | undefined;
  /** What tramline.gen.ts says of it. */
  readonly typed?: ParameterTypes;
}

type Plan = TextParameterPlan | BodyParameterPlan;
type Source = Plan['source'];

const DECORATORS = { path: 'Param', query: 'Query', header: 'Headers', cookie: 'Cookie', body: 'Body' };
const ERASED: readonly unknown[] = [undefined, Object, Array, Function, Promise];
const OBJECT_KINDS: readonly ValuePlan['kind'][] = ['dto', 'shape', 'schema', 'pipe', 'unchecked'];

/** Plans `@Param`, `@Query`, `@Headers`, `@Cookie` or `@Body` from the decorator's arguments. */
export function planValidated(source: Source, given: readonly unknown[], site: ParameterSite): Plan | undefined {
  const { report, place } = site;
  const name = source !== 'body' && typeof given[0] === 'string' ? given[0] : undefined;
  const rest = given.slice(name === undefined ? 0 : 1);
  const nestPipes = rest.flatMap((each) => nestPipeProblem(each) ?? []);
  for (const problem of nestPipes) report.add(problem, place);
  if (nestPipes.length > 0) return undefined;
  const [type, options = {}] = rest.length === 1 && isOptions(rest[0]) ? [undefined, rest[0]] : rest;
  if (!isOptions(options)) {
    const fix = 'Give one type, and then at most { required, groups }. To check in several steps, write a pipe.';
    return void report.add(inputProblems.BAD_PARAMETER(`${describeValue(options)} is not its options`, fix), place);
  }
  const { groups } = options;
  if (groups !== undefined && !(Array.isArray(groups) && groups.every((group) => typeof group === 'string'))) {
    const fault = `groups is ${describeValue(groups)}, not a list of names`;
    return void report.add(inputProblems.BAD_PARAMETER(fault, "Write it as { groups: ['update'] }."), place);
  }
  if (source === 'path' && name !== undefined) checkPathName(name, site);

  const { typed, settings } = site;
  const planner = DtoPlanner.of(report, groups, settings.types);
  const shape = type === undefined && typed?.type ? settings.types!.shapeOf(typed.type) : undefined;
  const planned = shape && planShape(shape, name ?? `the ${source}`, place, planner);
  const value =
    planned?.value ?? (type === undefined ? planDeclared(source, name, site, planner) : planType(type, place, planner));
  if (!value) return undefined;
  checkGroups(value, groups, site);
  if (value.kind === 'pipe' && name === undefined) checkReplacedRules(value.type, site);
  const providers = planValueProviders(value, site);
  const isNeeded = typed ? !typed.optional && !acceptsAbsence(value) : false;
  const common = { value, providers, shape, nullable: planned?.nullable, description: typed?.description };
  if (source === 'body') return { source, ...common, required: options.required ?? !typed?.optional };

  if (name === undefined && !OBJECT_KINDS.includes(value.kind)) {
    const fix = `Name the value, as in @${DECORATORS[source]}('name'), or take all of them as a DTO.`;
    report.add(inputProblems.BAD_PARAMETER('without a name it gets an object, and its type is not one', fix), place);
  }
  if (source === 'path' && name === undefined) {
    for (const field of fieldsOf(value) ?? []) if (field.isNeeded) checkPathName(field.name, site);
  }
  return { source, name, ...common, required: options.required ?? (isNeeded && name !== undefined) };
}

/** A schema with a default gives a value even if none is sent. One that answers later is given the benefit of the doubt. */
function acceptsAbsence(value: ValuePlan): boolean {
  if (value.kind !== 'schema') return false;
  try {
    const result = value.schema['~standard'].validate(undefined);
    if (!isThenable(result)) return !result.issues;
    result.then(undefined, () => {});
    return true;
  } catch {
    return false;
  }
}

function isOptions(value: unknown): value is Presence & GroupSelection {
  if (typeof value !== 'object' || value === null || value.constructor?.name !== 'Object') return false;
  return Object.keys(value).every((key) => key === 'required' || key === 'groups');
}

function checkGroups(value: ValuePlan, selected: Groups, { report, place }: ParameterSite): void {
  const named = groupsNamedIn(value);
  if (!selected) {
    if (named.length > 0) report.warn(inputWarnings.GROUPS_NOT_SELECTED(named), place);
  } else if (reachableDtos(value).length === 0) {
    report.add(inputProblems.BAD_PARAMETER('it selects groups, and only a DTO has any', 'Remove groups.'), place);
  } else if (!hasLateClasses(value)) {
    for (const group of selected.filter((each) => !named.includes(each))) {
      // A route may well select 'create' where the decorators name only 'update'.
      const nearest = nearestName(group, named);
      if (nearest || named.length === 0) report.warn(inputWarnings.UNKNOWN_GROUP(group, nearest), place);
    }
  }
}

/** In NestJS a pipe runs beside the DTO's checks. Here it is the parameter's type, so they do not run. */
function checkReplacedRules(pipe: Class, { declared, typed, settings, report, place }: ParameterSite): void {
  const dto = (typed?.type ? erasureOf(settings.types!.shapeOf(typed.type)) : declared?.type) as Class | undefined;
  if (typeof dto !== 'function' || ERASED.includes(dto) || !hasRules(dto)) return;
  const fix =
    `Replace the pipe with @Transform on the fields. Or check in the pipe, with Validator.compile(${dto.name}), and ` +
    `declare the parameter as Readonly<${dto.name}>.`;
  report.warn(inputWarnings.IGNORED_DECLARATION(dto.name, `the pipe ${pipe.name} replaces its rules`, fix), place);
}

function checkPathName(name: string, { pathNames, paths, report, place }: ParameterSite): void {
  if (pathNames.includes(name)) return;
  report.add(inputProblems.UNKNOWN_PATH_PARAMETER(name, paths, nearestName(name, pathNames)), place);
}

function planDeclared(
  source: Source,
  name: string | undefined,
  site: ParameterSite,
  planner: DtoPlanner,
): ValuePlan | undefined {
  const { declared, report, place } = site;
  const members = name === undefined ? undefined : recordedEnumMembers(declared?.type);
  if (members) return oneOfPlan(members);
  // SWC records any value that has the type's name. Of the objects, only a schema tells what the type is.
  const isOtherValue = typeof declared?.type === 'object' && !isSchema(declared.type);
  if (!ERASED.includes(declared?.type) && !isOtherValue) return planType(declared!.type, place, planner);

  // A record of strings has nothing to check. Anything else that is erased may have been a DTO.
  const isRecord = name === undefined && source !== 'query' && source !== 'body';
  if (isRecord && (declared?.type === Object || isOtherValue)) return { kind: 'unchecked' };

  const element = name === undefined ? 'TheDto' : 'String';
  const type = declared?.type === Array ? `[${element}]` : element;
  const [example, withSchema] = [type, 'TheSchema'].map(
    (each) => `@${DECORATORS[source]}(${name === undefined ? '' : `'${name}', `}${each})`,
  ) as [string, string];
  const problem = declared
    ? inputProblems.ERASED_TYPE(describeValue(isOtherValue ? Object : declared.type), example, withSchema)
    : inputProblems.NO_TYPE_METADATA(example, withSchema);
  return void report.add(problem, place);
}
