import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ProblemReport, describeValue, type Class, type Place } from '@tramline/core';
import { NamedType, type Pipe } from '../../decorators/value-types';
import { inputProblems } from '../../errors/problems/input-problems';
import { hasRules } from '../../libraries/library-internals';
import { DtoPlanner } from './dto-planner';
import { nestPipeProblem } from './nest-pipes';
import { oneOfPlan, primitivePlan } from './scalar-types';
import type { ValuePlan } from './value-plan';

/** Plans the type of a parameter. Undefined means that a problem has been reported. */
export function planType(type: unknown, place: Place, planner: DtoPlanner): ValuePlan | undefined {
  const refuse = (reason: string, name = describeValue(type)): undefined =>
    void planner.report.add(inputProblems.BAD_TYPE(name, reason), place);

  const primitive = primitivePlan(type);
  if (primitive) return primitive;
  if (type instanceof NamedType) {
    if (type.kind !== 'one-of') return { kind: type.kind };
    return (
      oneOfPlan(type.values) ?? refuse('it needs at least one value, each a string, number or boolean', 'oneOf(…)')
    );
  }
  const nestPipe = nestPipeProblem(type);
  if (nestPipe) return void planner.report.add(nestPipe, place);
  if (isSchema(type)) return { kind: 'schema', schema: type };
  if (Array.isArray(type)) {
    if (type.length !== 1) return refuse('a list has one type, such as [String]; for a choice of values, use oneOf');
    const element = planType(type[0], place, planner);
    return element && { kind: 'list', element };
  }
  if (typeof type !== 'function' || !type.prototype) return refuse(whyNotAType(type));
  if (type === Object || type === Array) return refuse('it says nothing of the contents');
  if (type === Buffer) return refuse("a body's bytes come from @RawBody()");
  const isPipe = typeof type.prototype.transform === 'function' && !hasRules(type as Class);
  if (isPipe) return { kind: 'pipe', type: type as Class<Pipe> };
  return { kind: 'dto', dto: planner.plan(type as Class, place) };
}

/** Like `describeDto`, for any form of type. Undefined for what is not one. */
export function describeType(type: unknown): ValuePlan | undefined {
  const place = { where: 'a description', position: undefined };
  return planType(type, place, new DtoPlanner(new ProblemReport(), 'description'));
}

export function isSchema(value: unknown): value is StandardSchemaV1 {
  return typeof (value as Partial<StandardSchemaV1> | undefined)?.['~standard']?.validate === 'function';
}

function whyNotAType(value: unknown): string {
  if (value === undefined) return 'an import cycle may have left it undefined';
  if (typeof value === 'string') return '@Body takes the whole body, not one field of it';
  if (typeof value === 'function') return 'it is a function; a pipe is a class with transform()';
  if (typeof (value as Partial<Pipe> | null)?.transform === 'function') return "give the pipe's class, not an instance";
  if (Object.values(value ?? {}).some(isSchema))
    return 'it is an object of schemas; make it one schema, as with z.object({ … })';
  return 'an enum goes in oneOf(…), and the only options are required and groups';
}
