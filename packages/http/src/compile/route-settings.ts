import type { Place, ProblemReport } from '@tramline/core';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { Declaration, Written } from '../decorators/declaration';
import { stepProblems } from '../errors/problems/step-problems';
import {
  aBoolean,
  aFunction,
  aSize,
  aTimeout,
  aWholeNumber,
  bodyKinds,
  checkOptions,
  checkValue,
  type Expectation,
} from './option-checks';
import type { RouteSettings } from './plan-route';
import type { RoutePlan } from './plan';

const BODY_OPTIONS = { accept: bodyKinds, limit: aSize, parse: aBoolean };
const A_STATUS = aWholeNumber('', 200, 599);
const A_PRIORITY: Expectation = { text: 'a finite number', holds: Number.isFinite };

/** The settings of the outer level, overridden by those of one class or method. */
export function refineSettings(
  outer: RouteSettings,
  declaration: Declaration,
  where: string,
  report: ProblemReport,
): RouteSettings {
  const { body, conditions, headers, priority, status, timeout } = declaration;
  if (!priority && !status && !timeout && body.length + conditions.length + headers.length === 0) return outer;
  const placeOf = ({ position }: Written): Place => ({ where, position });
  const checked = <Value>(
    name: string,
    written: Written<Value> | undefined,
    expected: Expectation,
  ): Value | undefined =>
    written && checkValue(`The argument of ${name}`, written.value, expected, placeOf(written), report)
      ? written.value
      : undefined;

  const ownConditions = conditions
    .map((each) => checked('@When', each, aFunction))
    .filter(Boolean) as RoutePlan['conditions'];
  const ownHeaders = headers
    .filter((each) => isSoundHeader(each.value, placeOf(each), report))
    .map(({ value }) => value);
  return {
    conditions: ownConditions.length > 0 ? [...outer.conditions, ...ownConditions] : outer.conditions,
    priority: checked('@Priority', priority, A_PRIORITY) ?? outer.priority,
    body: body.reduceRight(
      (below, each) => ({ ...below, ...checkOptions(each.value, BODY_OPTIONS, placeOf(each), report) }),
      outer.body,
    ),
    status: checked('@HttpCode', status, A_STATUS) ?? outer.status,
    headers: ownHeaders.length > 0 ? [...outer.headers, ...ownHeaders] : outer.headers,
    timeoutMs: checked('@Timeout', timeout, aTimeout) ?? outer.timeoutMs,
  };
}

function isSoundHeader([name, value]: RoutePlan['headers'][number], place: Place, report: ProblemReport): boolean {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value as string);
    return true;
  } catch (error) {
    report.add(stepProblems.UNUSABLE_OPTION('@Header', `${(error as Error).message}.`), place);
    return false;
  }
}
