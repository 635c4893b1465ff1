import {
  declaredParameterTypes,
  describeValue,
  isClass,
  lineage,
  methodDependencies,
  withKnownType,
  nestProblems,
  nestWarnings,
  type AbstractClass,
  type Class,
  type Place,
  type ProblemReport,
} from '@tramline/core';
import { parameterRecords, type ParameterRecord, type ParameterRequest } from '../../decorators/parameter-records';
import type { UploadOptions } from '../../decorators/parameters';
import { nearestName } from '../../errors/nearest-name';
import { inputProblems } from '../../errors/problems/input-problems';
import { routingWarnings } from '../../errors/problems/routing-problems';
import type { ParameterTypes } from '../../types/app-types';
import { nestParameter } from '../nest-leftovers';
import type { HandlerSite } from './handler-site';
import { nestPipeProblem } from './nest-pipes';
import type { ParameterPlan } from './parameter-plan';
import { planValidated, type ParameterSite } from './plan-validated';

const NONE: ParameterPlan = { source: 'none' };
const MEDIA_TYPE = /^(?:\*\/\*|[\w.+-]+\/(?:\*|[\w!#$&^.+-]+))$/;
/** `@Body` is not among them: it may take what the route's own middleware has parsed. */
const NEEDS_OUR_PARSER: readonly ParameterRequest['source'][] = ['raw-body', 'upload'];

/** Settles where each parameter of a handler comes from, and reports those that cannot be filled. */
export function planParameters(site: HandlerSite): ParameterPlan[] {
  const signature = signatureOf(site);
  const plans = new Array<ParameterPlan>(signature.length);
  for (let index = 0; index < plans.length; index++) plans[index] = planParameter(index, signature, site);
  // Parameters that have a default value and no decorator of ours are not counted above.
  for (let index = plans.length; index < (signature.types?.length ?? 0); index++) planParameter(index, signature, site);
  return plans;
}

/** What is known of a method's parameters. */
interface Signature {
  /** The class whose decorators count. */
  readonly declaringClass: AbstractClass;
  readonly records: readonly ParameterRecord[];
  readonly dependencies: ReturnType<typeof methodDependencies>;
  readonly types: readonly unknown[] | undefined;
  /** What tramline.gen.ts says of each, as the class that is served sees it. */
  readonly typed: readonly ParameterTypes[] | undefined;
  /** The types that an overriding method declares differently from `declaringClass`, by index. */
  readonly overriding: readonly unknown[];
  /** How many parameters must have a value, and how many get one. */
  readonly arity: number;
  readonly length: number;
}

function signatureOf({ controller, method, settings }: HandlerSite): Signature {
  // An override that has no parameter decorators keeps its ancestor's.
  const declaringClass = parameterRecords.read(controller, method) ? controller : nearestDecorated(controller, method);
  const records = parameterRecords.read(declaringClass, method) ?? [];
  const dependencies = methodDependencies(declaringClass, method);
  const arity = Math.max(
    records[0]?.arity ?? 0,
    (controller.prototype[method] as (() => void) | undefined)?.length ?? 0,
  );
  let length = dependencies.size > 0 ? Math.max(arity, Math.max(...dependencies.keys()) + 1) : arity;
  for (const record of records) length = Math.max(length, record.index + 1);
  const types = declaredParameterTypes(declaringClass, method);
  const overriding = declaringClass === controller ? [] : overridingTypes(controller, method, types);
  const typed = settings.types?.methodOf(controller, method)?.parameters;
  return { declaringClass, records, dependencies, types, typed, overriding, arity, length };
}

/** The compiler records the types of an overriding method only if it has a decorator. An erased type is ignored. */
function overridingTypes(
  controller: Class,
  method: string | symbol,
  inherited: readonly unknown[] | undefined,
): unknown[] {
  const nearest =
    lineage(controller)
      .map((each) => declaredParameterTypes(each, method))
      .findLast(Boolean) ?? [];
  return nearest.map((type, index) => (type === Object || type === inherited?.[index] ? undefined : type));
}

function planParameter(index: number, signature: Signature, site: HandlerSite): ParameterPlan {
  const { declaringClass, records, dependencies, types, typed, overriding, arity } = signature;
  const { method, report, injector } = site;
  const own = records.filter((each) => each.index === index);
  const record = own[0];
  const dependency = dependencies.get(index);
  const place: Place = {
    where: `${declaringClass.name}.${String(method)}, parameter ${index + 1}`,
    position: record?.position ?? site.place.position,
  };
  if (record && (own.length > 1 || dependency)) {
    report.add(inputProblems.BAD_PARAMETER('it has two decorators that each give it a value', 'Keep one.'), place);
  }
  if (record) {
    const { request } = record;
    const overridden = overriding[index];
    if (overridden !== undefined && namesOtherType(request, overridden)) {
      const where = `${site.controller.name}.${String(method)}, parameter ${index + 1}`;
      report.warn(routingWarnings.OVERRIDE_TYPE_IGNORED(describeValue(overridden), declaringClass.name), {
        ...site.place,
        where,
      });
    }
    return (
      planRequest(request, narrow(site, place, types && { type: overridden ?? types[index] }, typed?.[index])) ?? NONE
    );
  }
  if (!dependency) reportUnbound(nestParameter(site.controller, method, index), index < arity, place, report);
  const provider = dependency && injector.dependency(withKnownType(dependency, typed?.[index]));
  return provider ? { source: 'provider', provider } : NONE;
}

function namesOtherType(request: ParameterRequest, declared: unknown): boolean {
  return (
    'given' in request &&
    request.given.some((each) => isClass(each) && each !== declared && !('transform' in each.prototype))
  );
}

function reportUnbound(
  leftover: ReturnType<typeof nestParameter>,
  isNeeded: boolean,
  place: Place,
  report: ProblemReport,
): void {
  if (isNeeded)
    report.add(leftover ? nestProblems.NEST_DECORATOR(...leftover) : inputProblems.UNBOUND_PARAMETER(), place);
  else if (leftover) report.warn(nestWarnings.NEST_LEFTOVER(...leftover), place);
}

/** Each key is listed, because V8 is slow to run a spread that adds a key. */
function narrow(
  site: HandlerSite,
  place: Place,
  declared: ParameterSite['declared'],
  typed: ParameterSite['typed'],
): ParameterSite {
  const { controller, method, paths, pathNames, resolvedNames, parsesBody, injector, report, settings } = site;
  return {
    controller,
    method,
    paths,
    pathNames,
    resolvedNames,
    parsesBody,
    injector,
    report,
    settings,
    place,
    declared,
    typed,
  };
}

function nearestDecorated(controller: Class, method: string | symbol): AbstractClass {
  return lineage(controller).findLast((each) => hasDecoratedParameters(each, method)) ?? controller;
}

function hasDecoratedParameters(type: AbstractClass, method: string | symbol): boolean {
  return parameterRecords.read(type, method) !== undefined || methodDependencies(type, method).size > 0;
}

function planRequest(request: ParameterRequest, site: ParameterSite): ParameterPlan | undefined {
  const { report, place, resolvedNames } = site;
  if (!site.parsesBody && NEEDS_OUR_PARSER.includes(request.source)) report.add(inputProblems.BODY_NOT_READ(), place);
  if ('given' in request) return planValidated(request.source, request.given, site);
  if (request.source === 'upload') return planUpload(request, site);
  if (request.source === 'resolved' && !resolvedNames.includes(request.name)) {
    report.add(inputProblems.NO_RESOLVER(request.name, nearestName(String(request.name), resolvedNames)), place);
  }
  return request as ParameterPlan;
}

function planUpload(
  { name, many, options }: Extract<ParameterRequest, { source: 'upload' }>,
  { report, place, typed }: ParameterSite,
): ParameterPlan | undefined {
  const nestPipe = nestPipeProblem(name) ?? nestPipeProblem(options);
  if (nestPipe) return void report.add(nestPipe, place);
  const fault = uploadFault(name, options ?? {});
  if (fault) {
    const fix = "Write it as @UploadedFile('photo', { maxSize: 2_000_000, types: ['image/*'], required: true }).";
    return void report.add(inputProblems.BAD_PARAMETER(fault, fix), place);
  }
  // An empty list is still a list, so only the type of a single file can require one.
  const isDeclaredPresent = !many && typed !== undefined && !typed.optional;
  const { required = isDeclaredPresent, maxSize, types } = (options ?? {}) as UploadOptions;
  return { source: 'upload', name: name as string, many, required, maxSize, types };
}

function uploadFault(name: unknown, { required: _, maxSize, types, ...others }: UploadOptions): string | undefined {
  const [unknownOption] = Object.keys(others);
  if (typeof name !== 'string' || name === '') return `the field's name is ${describeValue(name)}`;
  if (unknownOption !== undefined) return `there is no option ${unknownOption}`;
  if (maxSize !== undefined && !(typeof maxSize === 'number' && maxSize > 0)) {
    return `maxSize is ${describeValue(maxSize)}, not a number of bytes`;
  }
  const isList = Array.isArray(types) && types.length > 0 && types.every((type) => typeof type === 'string');
  const stray = isList ? types.find((type) => !MEDIA_TYPE.test(type)) : undefined;
  if (stray !== undefined) return `${describeValue(stray)} is not a media type`;
  return types === undefined || isList ? undefined : `types is ${describeValue(types)}, not a list of media types`;
}
