import {
  describeValue,
  isClass,
  lineage,
  nestWarnings,
  type AbstractClass,
  type Class,
  type Injector,
  type Place,
  type ProblemReport,
} from '@tramline/core';
import type { MountEntry } from '../contracts/entries';
import { declarations } from '../decorators/declaration';
import { stepProblems } from '../errors/problems/step-problems';
import type { StepPlan } from './plan';
import { expectMethod } from './step-methods';

interface Role {
  readonly name: string;
  readonly method: string;
  readonly signature: string;
  /** A function with more parameters than this was written for another role. */
  readonly maxArity: number;
}

export const ROLES = {
  middleware: { name: 'middleware', method: 'use', signature: '(req, res, next)', maxArity: 3 },
  mounted: { name: 'middleware', method: 'use', signature: '(req, res, next)', maxArity: 4 },
  guards: { name: 'a guard', method: 'canActivate', signature: '(ctx)', maxArity: 1 },
  resolvers: { name: 'a resolver', method: 'resolve', signature: '(value, ctx)', maxArity: 2 },
  interceptors: { name: 'an interceptor', method: 'intercept', signature: '(ctx, next)', maxArity: 2 },
  filters: { name: 'a filter', method: 'catch', signature: '(error, ctx)', maxArity: 4 },
  finalizers: { name: 'a finalizer', method: 'finalize', signature: '(ctx, outcome)', maxArity: 2 },
} as const satisfies Record<string, Role>;

/** Where a step was named. */
export interface StepSite {
  readonly level: string;
  readonly place: Place;
  readonly injector: Injector;
  readonly report: ProblemReport;
}

/** Checks one step and settles its provider. A bad one is reported, and gives nothing. */
export function planStep(step: unknown, role: Role, { level, place, injector, report }: StepSite): StepPlan[] {
  const refuse = (reason: string, fix: string): StepPlan[] => {
    report.add(stepProblems.BAD_STEP(role.name, isMount(step) ? 'mount()' : describeValue(step), reason, fix), place);
    return [];
  };
  const source = step as Class;
  if (typeof step !== 'function' || !isStepClass(source, role)) {
    const fault = faultOf(step, role);
    return fault ? refuse(...fault) : [{ name: source.name || 'anonymous', level, source }];
  }
  // The class may be only a token, with another provided for it.
  const provider = injector.consumer(source, place);
  if (provider && typeof provider.recipe.type?.prototype[role.method] !== 'function') {
    const reason = `it has no ${role.method}() method`;
    const finding = stepProblems.BAD_STEP(role.name, describeValue(step), reason, expectedFor(role));
    expectMethod({ provider, method: role.method, finding, place }, report);
  }
  return [{ name: source.name || 'anonymous', level, source, provider }];
}

export function isMount(step: unknown): step is MountEntry {
  return typeof step === 'object' && (step as MountEntry | null)?.kind === 'mount';
}

/** The error classes that a filter takes, from its nearest `@Catch`. */
export function caughtBy({ source, name, provider }: StepPlan, report: ProblemReport): AbstractClass[] {
  // The class that is provided for a token is the one that runs, so its own `@Catch` comes first.
  const classes = provider ? [source as Class, provider.recipe.type ?? (source as Class)].flatMap(lineage) : [];
  const catches = classes.map((each) => declarations.read(each)?.catches).findLast(Boolean);
  if (!catches) {
    const isNests =
      provider && (Reflect.getMetadata('__filterCatchExceptions__', source) as unknown[] | undefined)?.length;
    if (isNests)
      report.warn(nestWarnings.NEST_LEFTOVER('This @Catch()', "Import Catch from 'tramline'."), provider.recipe.place);
    return [];
  }
  for (const type of catches.value.filter((each) => typeof each !== 'function')) {
    const expected = 'an error class. An undefined value often comes from an import cycle';
    report.add(stepProblems.BAD_OPTION('An argument of @Catch', describeValue(type), expected), {
      where: name,
      position: catches.position,
    });
  }
  return catches.value as AbstractClass[];
}

function isStepClass(step: Class, { method }: Role): boolean {
  return typeof step.prototype?.[method] === 'function' || isClass(step);
}

function expectedFor({ signature, method }: Role): string {
  return `Give a function ${signature}, or a class with a ${method}() method.`;
}

function faultOf(step: unknown, role: Role): [reason: string, fix: string] | undefined {
  const { method, maxArity } = role;
  const expected = expectedFor(role);
  if (isMount(step)) {
    return ['a mount has a path of its own', "Put it in the app's middleware, or in controllers."];
  }
  if (typeof step !== 'function') {
    if (step === undefined)
      return ['it is not a function', `${expected} Check the import: a wrong name or an import cycle gives undefined.`];
    const isInstance = typeof (step as Record<string, unknown> | null)?.[method] === 'function';
    return isInstance
      ? [
          'it is an instance',
          'Give its class. For an instance that you make yourself, add { provide: Class, useValue } to providers.',
        ]
      : ['it is not a function', expected];
  }
  if (step.length === 3 && role === ROLES.filters)
    return ['it takes 3 parameters', `${expected} Express's (err, req, res, next) needs all four.`];
  if (step.length <= maxArity) return undefined;
  const home = { 3: 'middleware', 4: 'filters' }[step.length];
  return [
    `it takes ${step.length} parameters`,
    home ? `It looks like Express middleware of a kind that belongs in ${home}.` : expected,
  ];
}
