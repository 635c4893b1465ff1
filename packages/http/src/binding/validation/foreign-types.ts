// Pipes and Standard Schemas convert and check in one step, and may be async.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { Pending, isThenable, type Class } from '@tramline/core';
import type { Pipe } from '../../decorators/value-types';
import { MAX_ISSUES } from '../../errors/validation-error';
import type { Convert, Format } from './convert-value';
import { joinPath, type Inspection, type Remark } from './inspection';
import { clipEcho, clipMessage } from './messages';
import { shapeOf } from './schema-shape';
import { textForSchema } from './schema-text';

export function pipeConverter(type: Class<Pipe>): Convert {
  return (value, inspection) => {
    try {
      const pipe = inspection.instanceOf(type);
      const result =
        pipe instanceof Pending
          ? pipe.ready.then(([ready]) => ready.transform(value, inspection.exchange))
          : pipe.transform(value, inspection.exchange);
      return isThenable(result) ? inspection.later(result) : result;
    } catch (error) {
      inspection.fault(error);
      return value;
    }
  };
}

export function schemaConverter(schema: StandardSchemaV1, format: Format): Convert {
  const standard = schema['~standard'];
  const shape = format === 'text' ? shapeOf(schema) : undefined;
  return (value, inspection) => {
    const result = standard.validate(shape ? (textForSchema(value, shape) ?? value) : value);
    if (isThenable(result)) {
      inspection.defer(result.then(remarksOf));
      return inspection.later(result.then(outputOf));
    }
    if (!result.issues) return result.value;
    for (const { path, message } of remarksOf(result)) inspection.add(path, message);
    return value;
  };
}

/** What a schema that has a default makes of an absent value. */
export function schemaDefault(schema: StandardSchemaV1, inspection: Inspection): unknown {
  const result = schema['~standard'].validate(undefined);
  return isThenable(result) ? inspection.later(result.then(outputOf)) : outputOf(result);
}

/** The list, or a `Pending` of it if an element is pending. */
export function gatherPending(list: unknown[], inspection: Inspection): unknown {
  if (!list.some((element) => element instanceof Pending)) return list;
  return inspection.later(Promise.all(list.map(Pending.boxed)).then((boxes) => boxes.map(([element]) => element)));
}

function outputOf(result: StandardSchemaV1.Result<unknown>): unknown {
  return result.issues ? undefined : result.value;
}

function remarksOf({ issues }: StandardSchemaV1.Result<unknown>): Remark[] {
  // An empty list of issues is a refusal too.
  if (issues?.length === 0) return [{ path: '', message: 'The value is not valid' }];
  return (issues ?? []).slice(0, MAX_ISSUES).map(({ path = [], message }) => ({
    path: Array.from(path, stepOf).reduce(joinPath, ''),
    message: clipMessage(message),
  }));
}

function stepOf(segment: PropertyKey | StandardSchemaV1.PathSegment): string {
  const key = typeof segment === 'object' ? segment.key : segment;
  return typeof key === 'number' ? `[${key}]` : clipEcho(String(key));
}
