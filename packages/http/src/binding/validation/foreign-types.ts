// Pipes and Standard Schemas convert and check in one step, and may be async.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { Pending, isThenable, type Class } from '@tramline/core';
import type { Pipe } from '../../decorators/value-types';
import { MAX_ISSUES } from '../../errors/validation-error';
import type { Convert, Format } from './convert-value';
import { joinPath, type Inspection, type RelativeIssue } from './inspection';
import { clipEcho, clipMessage } from './messages';
import { runSchema } from './schema-run';
import { shapeOf } from './schema-shape';
import { textForSchema } from './schema-text';

export function pipeConverter(type: Class<Pipe>): Convert {
  return (value, inspection) => {
    try {
      const pipe = inspection.instanceOf(type);
      const result =
        pipe instanceof Pending
          ? pipe.ready.then(([ready]) => ready.transform(value, inspection.request))
          : pipe.transform(value, inspection.request);
      return isThenable(result) ? inspection.later(result) : result;
    } catch (error) {
      inspection.fault(error);
      return value;
    }
  };
}

export function schemaConverter(schema: StandardSchemaV1, format: Format): Convert {
  const shapes = format === 'text' ? [shapeOf(schema)] : undefined;
  return (value, inspection) => {
    const result = runSchema(schema, shapes ? (textForSchema(value, shapes) ?? value) : value, inspection);
    if (isThenable(result)) {
      inspection.defer(result.then(issuesOf));
      return inspection.later(result.then(outputOf));
    }
    if (!result.issues) return result.value;
    for (const { path, message, rule } of issuesOf(result)) inspection.add(path, message, rule);
    return value;
  };
}

/** What a schema that has a default makes of an absent value. */
export function schemaDefault(schema: StandardSchemaV1, inspection: Inspection): unknown {
  const result = schema['~standard'].validate(undefined);
  return isThenable(result) ? inspection.later(result.then(outputOf)) : outputOf(result);
}

/** The list, or a `Pending` of it if an element is pending, or if it is still being `filled`. */
export function gatherPending(list: unknown[], inspection: Inspection, filled?: Promise<unknown>): unknown {
  if (!filled && !list.some((element) => element instanceof Pending)) return list;
  const settle = async (): Promise<unknown[]> => {
    await filled;
    for (let index = 0; index < list.length; index++) {
      const element = list[index];
      if (element instanceof Pending) [list[index]] = await element.ready;
    }
    return list;
  };
  return inspection.later(settle());
}

function outputOf(result: StandardSchemaV1.Result<unknown>): unknown {
  return result.issues ? undefined : result.value;
}

function issuesOf({ issues }: StandardSchemaV1.Result<unknown>): RelativeIssue[] {
  // An empty list of issues is a refusal too.
  if (issues?.length === 0) return [{ path: '', message: 'The value is not valid', rule: 'schema' }];
  return (issues ?? []).slice(0, MAX_ISSUES).map((issue) => ({
    path: Array.from(issue.path ?? [], stepOf).reduce(joinPath, ''),
    message: clipMessage(issue.message),
    rule: ruleOf(issue),
  }));
}

/** The standard gives an issue no name. zod and ArkType have a `code`, and valibot a `type`. */
function ruleOf(issue: object): string {
  const { code, type } = issue as { code?: unknown; type?: unknown };
  return [code, type].find((name) => typeof name === 'string') ?? 'schema';
}

function stepOf(segment: PropertyKey | StandardSchemaV1.PathSegment): string {
  const key = typeof segment === 'object' ? segment.key : segment;
  return typeof key === 'number' ? `[${key}]` : clipEcho(String(key));
}
