import { Pending } from '@tramline/core';
import type { BodyParameterPlan, TextParameterPlan } from '../../compile/input';
import { isBlank } from '../text/scalars';
import { compileCheck, type Check } from './check-value';
import { compileConverter, type Convert, type Format } from './convert-value';
import { schemaDefault } from './foreign-types';
import type { Inspection, Subject } from './inspection';
import { hasDefault } from './schema-shape';

/** Takes what was sent for one parameter, and converts and checks it. */
export function compileReader(plan: TextParameterPlan | BodyParameterPlan, format: Format, subject: Subject): Convert {
  const { value: type, required, nullable } = plan;
  const name = plan.source === 'body' ? undefined : plan.name;
  const label = name ?? `the ${plan.source}`;
  const convert = compileConverter(type, format);
  const isText = format === 'text';
  const check = compileCheck(type, { label });
  const defaulting = type.kind === 'schema' && hasDefault(type.schema) ? type.schema : undefined;

  return (sent, inspection) => {
    if (inspection.isFull) return undefined;
    if (nullable && (sent === null || (isText && type.kind !== 'string' && type.kind !== 'shape' && isBlank(sent))))
      return null;
    const { mark } = inspection;
    inspection.subject = subject;
    inspection.isText = isText;
    inspection.mayBuildLater = !isText;
    inspection.isHalfBuilt = false;
    let value = convert && sent !== undefined ? convert(sent, inspection) : sent;
    if (value !== undefined) {
      if (check && inspection.isHalfBuilt) checkOnceBuilt(check, value, inspection);
      else if (check && !(value instanceof Pending)) check(value, inspection);
    } else if (isAbsent(sent)) {
      // Only the pattern can make a path parameter optional. So `/users/%20` is refused, and the handler never runs
      // without an id.
      if (required || (plan.source === 'path' && sent !== undefined))
        inspection.add('', `${label} is required`, 'required');
      else if (defaulting) value = schemaDefault(defaulting, inspection);
    }
    if (inspection.mark > mark && name !== undefined) inspection.prefix(mark, name);
    return value;
  };

  /** A pipe or a schema may make `undefined` of a value that was sent. */
  function isAbsent(sent: unknown): boolean {
    return sent === undefined || isBlank(sent) || type.kind === 'list';
  }
}

function checkOnceBuilt(check: Check, value: unknown, inspection: Inspection): void {
  const fork = inspection.fork();
  inspection.defer(
    Promise.all(inspection.waiting!).then(() => {
      if (!inspection.isFull) check(value, fork);
      return inspection.join(fork);
    }),
  );
}
