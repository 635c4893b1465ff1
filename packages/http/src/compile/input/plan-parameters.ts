import {
  declaredParameterTypes,
  describeValue,
  lineage,
  methodDependencies,
  type AbstractClass,
  type Place,
} from '@tramline/core';
import { parameterRecords, type ParameterRequest } from '../../decorators/parameter-records';
import type { UploadOptions } from '../../decorators/parameters';
import { nearestName } from '../../errors/nearest-name';
import { inputProblems } from '../../errors/problems/input-problems';
import type { HandlerSite } from './handler-site';
import type { ParameterPlan } from './parameter-plan';
import { planValidated, type ParameterSite } from './plan-validated';

const NONE: ParameterPlan = { source: 'none' };
const MEDIA_TYPE = /^(?:\*\/\*|[\w.+-]+\/(?:\*|[\w!#$&^.+-]+))$/;
/** `@Body` is not among them: it may take what the route's own middleware has parsed. */
const NEEDS_OUR_PARSER: readonly ParameterRequest['source'][] = ['raw-body', 'upload'];

/** Settles where each parameter of a handler comes from, and reports those that cannot be filled. */
export function planParameters(site: HandlerSite): ParameterPlan[] {
  const { controller, method, report, injector } = site;
  // An override that has no parameter decorators keeps its ancestor's.
  const owner = lineage(controller).findLast((each) => hasDecoratedParameters(each, method)) ?? controller;
  const records = parameterRecords.read(owner, method) ?? [];
  const dependencies = methodDependencies(owner, method);
  const types = declaredParameterTypes(owner, method);
  const arity = Math.max(
    records[0]?.arity ?? 0,
    (controller.prototype[method] as (() => void) | undefined)?.length ?? 0,
  );
  const length = Math.max(arity, ...[...records.map(({ index }) => index), ...dependencies.keys()].map((at) => at + 1));

  return Array.from({ length }, (_, index) => {
    const [record, second] = records.filter((each) => each.index === index);
    const dependency = dependencies.get(index);
    const place: Place = {
      where: `${owner.name}.${String(method)}, parameter ${index + 1}`,
      position: record?.position ?? site.place.position,
    };
    if (record && (second || dependency)) {
      report.add(inputProblems.BAD_PARAMETER('it has two decorators that each give it a value', 'Keep one.'), place);
    }
    if (record)
      return planRequest(record.request, { ...site, place, declared: types && { type: types[index] } }) ?? NONE;
    if (!dependency && index < arity) report.add(inputProblems.UNBOUND_PARAMETER(), place);
    const provider = dependency && injector.dependency(dependency);
    return provider ? { source: 'provider', provider } : NONE;
  });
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
  { report, place }: ParameterSite,
): ParameterPlan | undefined {
  const fault = uploadFault(name, options ?? {});
  if (fault) {
    const fix = "Write it as @UploadedFile('photo', { maxSize: 2_000_000, types: ['image/*'], required: true }).";
    return void report.add(inputProblems.BAD_PARAMETER(fault, fix), place);
  }
  const { required = false, maxSize, types } = (options ?? {}) as UploadOptions;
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
