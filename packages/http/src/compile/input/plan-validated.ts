import { describeValue, type Class, type ProviderNode } from '@tramline/core';
import type { Presence } from '../../decorators/parameters';
import { nearestName } from '../../errors/nearest-name';
import { inputProblems } from '../../errors/problems/input-problems';
import { DtoPlanner } from './dto-planner';
import type { HandlerSite } from './handler-site';
import { injectedClasses } from './injected-classes';
import type { BodyParameterPlan, TextParameterPlan } from './parameter-plan';
import { planType } from './plan-type';
import type { ValuePlan } from './value-plan';

/** A handler's site, narrowed to one parameter. */
export interface ParameterSite extends HandlerSite {
  /** Undefined if the compiler emits no metadata. */
  readonly declared: { readonly type: unknown } | undefined;
}

type Plan = TextParameterPlan | BodyParameterPlan;
type Source = Plan['source'];

const DECORATORS = { path: 'Param', query: 'Query', header: 'Headers', cookie: 'Cookie', body: 'Body' };
const ERASED: readonly unknown[] = [undefined, Object, Array, Function, Promise];
const OBJECT_KINDS: readonly ValuePlan['kind'][] = ['dto', 'schema', 'pipe', 'unchecked'];
const NO_PROVIDERS: ReadonlyMap<Class, ProviderNode> = new Map();

/** Plans `@Param`, `@Query`, `@Headers`, `@Cookie` or `@Body` from the decorator's arguments. */
export function planValidated(source: Source, given: readonly unknown[], site: ParameterSite): Plan | undefined {
  const { report, place } = site;
  const name = source !== 'body' && typeof given[0] === 'string' ? given[0] : undefined;
  const rest = given.slice(name === undefined ? 0 : 1);
  const [type, options = {}] = rest.length === 1 && isOptions(rest[0]) ? [undefined, rest[0]] : rest;
  if (!isOptions(options)) {
    const fix = 'Give one type, and then at most { required }. To check in several steps, write a pipe.';
    return void report.add(inputProblems.BAD_PARAMETER(`${describeValue(options)} is not its options`, fix), place);
  }
  if (source === 'path' && name !== undefined) checkPathName(name, site);

  const value = type === undefined ? planDeclared(source, name, site) : planType(type, place, DtoPlanner.of(report));
  if (!value) return undefined;
  const providers = providersOf(value, site);
  if (source === 'body') return { source, value, providers, required: options.required ?? true };

  if (name === undefined && !OBJECT_KINDS.includes(value.kind)) {
    const fix = `Name the value, as in @${DECORATORS[source]}('name'), or take all of them as a DTO.`;
    report.add(inputProblems.BAD_PARAMETER('without a name it gets an object, and its type is not one', fix), place);
  }
  if (source === 'path' && name === undefined && value.kind === 'dto') {
    for (const field of value.dto.fields) if (field.writable && !field.optional) checkPathName(field.name, site);
  }
  return { source, name, value, providers, required: options.required ?? false };
}

function isOptions(value: unknown): value is Presence {
  if (typeof value !== 'object' || value === null || value.constructor?.name !== 'Object') return false;
  return Object.keys(value).every((key) => key === 'required');
}

function checkPathName(name: string, { pathNames, paths, report, place }: ParameterSite): void {
  if (pathNames.includes(name)) return;
  report.add(inputProblems.UNKNOWN_PATH_PARAMETER(name, paths, nearestName(name, pathNames)), place);
}

function planDeclared(source: Source, name: string | undefined, site: ParameterSite): ValuePlan | undefined {
  const { declared, report, place } = site;
  if (!ERASED.includes(declared?.type)) return planType(declared!.type, place, DtoPlanner.of(report));

  // A record of strings has nothing to check. Anything else that is erased may have been a DTO.
  const isRecord = name === undefined && source !== 'query' && source !== 'body';
  if (isRecord && declared?.type === Object) return { kind: 'unchecked' };

  const element = name === undefined ? 'TheDto' : 'String';
  const type = declared?.type === Array ? `[${element}]` : element;
  const example = `@${DECORATORS[source]}(${name === undefined ? '' : `'${name}', `}${type})`;
  const problem = declared
    ? inputProblems.ERASED_TYPE(describeValue(declared.type), example)
    : inputProblems.NO_TYPE_METADATA(example);
  return void report.add(problem, place);
}

function providersOf(value: ValuePlan, { injector, place }: ParameterSite): ReadonlyMap<Class, ProviderNode> {
  const classes = injectedClasses(value);
  if (classes.length === 0) return NO_PROVIDERS;
  const providers = new Map<Class, ProviderNode>();
  for (const type of classes) {
    const provider = injector.consumer(type, place);
    if (provider) providers.set(type, provider);
  }
  return providers;
}
