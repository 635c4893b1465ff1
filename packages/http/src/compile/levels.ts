import { describeValue, type Injector, type Place, type ProblemReport } from '@tramline/core';
import { isDeepStrictEqual } from 'node:util';
import type { StepOptions } from '../contracts/steps';
import { emptyLevel, type LevelDeclaration, type Written } from '../decorators/declaration';
import { metadataWriter } from '../decorators/metadata';
import { stepProblems, stepWarnings } from '../errors/problems/step-problems';
import type { Compilation, Inherited } from './compilation';
import { DtoPlanner } from './input/dto-planner';
import { planType } from './input/plan-type';
import { planValueProviders } from './input/value-providers';
import { caughtBy, planStep, ROLES, type StepSite } from './plan-step';
import type { ResolverPlan, StepPlan } from './plan';

/** One level of a chain, and what to call it. */
export interface Level {
  readonly declaration: LevelDeclaration;
  /** Such as `class Users`. */
  readonly label: string;
  readonly where: string;
}

const STEP_LISTS = [
  'appMiddleware',
  'middleware',
  'guards',
  'resolvers',
  'interceptors',
  'filters',
  'finalizers',
] as const;

export function noSteps(injector: Injector): Inherited {
  const lists = {
    appMiddleware: [],
    middleware: [],
    guards: [],
    resolvers: [],
    interceptors: [],
    filters: [],
    finalizers: [],
  };
  return { ...lists, meta: new Map(), depth: 0, injector };
}

/** Reads checked options as if they were decorators. */
export function levelOfOptions(options: StepOptions, label: string, place: Place, report: ProblemReport): Level {
  const { position } = place;
  const declaration = emptyLevel();
  for (const list of ['middleware', 'guards', 'interceptors', 'filters', 'finalizers', 'skip'] as const) {
    if (options[list]) declaration[list].push({ value: options[list], position });
  }
  for (const [parameter, step] of Object.entries(options.params ?? {})) {
    declaration.resolvers.push({ value: { parameter, step, type: [] }, position });
  }
  for (const item of options.meta?.toReversed() ?? []) {
    const write = metadataWriter(item);
    if (write) write(declaration);
    else
      report.add(
        stepProblems.BAD_OPTION('An item of meta', describeValue(item), "a call such as Roles(['admin'])"),
        place,
      );
  }
  return { declaration, label, where: place.where };
}

/** The steps of the outer levels, less those that this level skips, and then its own. */
export function descend(outer: Inherited, { declaration, label, where }: Level, compilation: Compilation): Inherited {
  if (isEmpty(declaration)) return outer;
  const { report } = compilation;
  const { injector } = outer;
  const depth = outer.depth + 1;
  const kept = declaration.skip.length > 0 ? withoutSkipped(outer, declaration.skip, where, compilation) : outer;
  const siteOf = ({ position }: Written): StepSite => ({ level: label, place: { where, position }, injector, report });
  const own = (list: 'middleware' | 'guards' | 'interceptors' | 'filters' | 'finalizers'): StepPlan[] =>
    declaration[list].flatMap((written) =>
      flatten(written.value).flatMap((step) => planStep(step, ROLES[list], siteOf(written))),
    );
  const ownResolvers = declaration.resolvers.flatMap((written): ResolverPlan[] => {
    const { parameter, step, type } = written.value;
    const site = siteOf(written);
    const value =
      type.length > 0
        ? planType(type[0], site.place, DtoPlanner.of(report, undefined, compilation.settings.types))
        : undefined;
    const providers = value && planValueProviders(value, site);
    return planStep(step, ROLES.resolvers, site).map((plan) => ({ ...plan, parameter, value, providers }));
  });
  const ownFilters = own('filters').map((plan) => ({ ...plan, catches: caughtBy(plan, report), depth }));

  return {
    appMiddleware: kept.appMiddleware,
    middleware: append(
      kept.middleware,
      own('middleware').filter((step) => !kept.appMiddleware.some((each) => isSame(each, step))),
    ),
    guards: append(kept.guards, own('guards')),
    resolvers: append(kept.resolvers, ownResolvers),
    interceptors: append(kept.interceptors, own('interceptors')),
    filters:
      ownFilters.length > 0 ? append(kept.filters, ownFilters).toSorted((a, b) => b.depth - a.depth) : kept.filters,
    finalizers: append(kept.finalizers, own('finalizers')),
    meta: declaration.meta.size > 0 ? new Map([...outer.meta, ...declaration.meta]) : outer.meta,
    depth,
    injector,
  };
}

function isEmpty({
  middleware,
  guards,
  resolvers,
  interceptors,
  filters,
  finalizers,
  skip,
  meta,
}: LevelDeclaration): boolean {
  const steps =
    middleware.length + guards.length + resolvers.length + interceptors.length + filters.length + finalizers.length;
  return steps + skip.length + meta.size === 0;
}

/** Lists within lists. Holes count as `undefined`, where `flat()` would drop them. */
export function flatten(value: unknown): unknown[] {
  return Array.isArray(value) ? Array.from(value).flatMap(flatten) : [value];
}

/** A step that is already there runs once, in its outer place. */
export function append<Step extends StepPlan>(outer: readonly Step[], own: readonly Step[]): readonly Step[] {
  return own.reduce((steps, step) => (steps.some((each) => isSame(each, step)) ? steps : [...steps, step]), outer);
}

/** One class is two steps where a group's providers make it another instance. */
function isSame(a: StepPlan | ResolverPlan, b: StepPlan | ResolverPlan): boolean {
  return (
    a.source === b.source &&
    a.provider === b.provider &&
    (a as ResolverPlan).parameter === (b as ResolverPlan).parameter &&
    ((b as ResolverPlan).value === undefined || isDeepStrictEqual((a as ResolverPlan).value, (b as ResolverPlan).value))
  );
}

function withoutSkipped(
  outer: Inherited,
  skips: readonly Written[],
  where: string,
  compilation: Compilation,
): Inherited {
  const skipped = new Set<unknown>();
  for (const written of skips) {
    const uses = compilation.skips.get(written) ?? new Map();
    compilation.skips.set(written, uses);
    for (const step of flatten(written.value)) {
      const used = STEP_LISTS.some((list) => outer[list].some(({ source }) => source === step));
      uses.set(step, { place: { where, position: written.position }, used: used || uses.get(step)?.used });
      skipped.add(step);
    }
  }
  const lists = STEP_LISTS.map((list) => [list, outer[list].filter(({ source }) => !skipped.has(source))]);
  return { ...outer, ...Object.fromEntries(lists) };
}

/** Call it last: a controller that stands in two groups may have something to skip in only one. */
export function reportUnusedSkips({ skips, report }: Compilation): void {
  for (const [step, { place, used }] of [...skips.values()].flatMap((uses) => [...uses])) {
    if (!used) report.warn(stepWarnings.UNUSED_SKIP(describeValue(step)), place);
  }
}
