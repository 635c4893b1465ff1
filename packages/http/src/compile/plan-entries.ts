import { describeValue, isClass, nestProblems, type Class, type Place, type ProblemReport } from '@tramline/core';
import { METHODS } from 'node:http';
import type { ControllerEntry, GroupEntry, RouteEntry } from '../contracts/entries';
import { routingProblems } from '../errors/problems/routing-problems';
import { stepProblems, stepWarnings } from '../errors/problems/step-problems';
import type { Compilation, Surroundings } from './compilation';
import { descend, flatten, levelOfOptions } from './levels';
import { isPlugin } from './list-plugins';
import { nestController } from './nest-leftovers';
import { aBoolean, aList, anything, checkOptions, checkValue, STEP_OPTIONS, type Expectation } from './option-checks';
import { planDeclaredResult } from './output/plan-result';
import { extendPaths } from './pattern/full-path';
import { controllerDeclaration, planController } from './plan-controller';
import { planRouteMount } from './plan-mount';
import { addRoute, checkResolverNames, defaultSettings } from './plan-route';
import { scanControllers } from './scan-controllers';

const GROUP_OPTIONS = { ...STEP_OPTIONS, path: anything, controllers: aList, providers: aList, sealed: aBoolean };

const ROUTE_OPTIONS = { ...STEP_OPTIONS, returns: anything };

const A_VERB: Expectation = {
  text: "an HTTP verb such as 'GET', or 'ALL'",
  holds: (value) =>
    typeof value === 'string' && (value.toUpperCase() === 'ALL' || METHODS.includes(value.toUpperCase())),
};

const A_HANDLER: Expectation = {
  text: 'a function of one parameter, (ctx). For (req, res), use ctx.req and ctx.res, or mount()',
  holds: (value) => typeof value === 'function' && value.length <= 1,
};

type Made = Exclude<ControllerEntry, Class | readonly ControllerEntry[]>;

/** Adds the routes of a `controllers` list. */
export async function planEntries(
  list: unknown,
  listPlace: Place,
  outer: Surroundings,
  compilation: Compilation,
): Promise<void> {
  const { report } = compilation;
  const entries = flatten(list);
  const listed = new Set(entries);
  for (const [index, entry] of entries.entries()) {
    const declared = typeof entry === 'function' ? controllerDeclaration(entry as Class) : undefined;
    const made = entry as Made | undefined;
    if (declared) planController(entry as Class, declared, outer, compilation);
    else if (made?.kind === 'group') await planGroup(made, outer, compilation);
    else if (made?.kind === 'route') planFunctionRoute(made, outer, compilation);
    else if (made?.kind === 'mount') planRouteMount(made, outer, compilation);
    else if (made?.kind === 'faulty') report.add(made.finding, made);
    else if (made?.kind === 'scan') {
      const found = (await scanControllers(made, report)).filter((type) => !listed.has(type));
      for (const type of found) listed.add(type);
      await planEntries(found, listPlace, outer, compilation);
    } else {
      const place = { ...listPlace, where: `${listPlace.where}[${index}]` };
      const leftover = nestController(entry);
      if (isPlugin(entry))
        report.add(
          stepProblems.BAD_OPTION('An entry of controllers', 'a plugin', "an entry of the app's plugins"),
          place,
        );
      else if (leftover) report.add(nestProblems.NEST_DECORATOR(...leftover), place);
      else report.add(routingProblems.NOT_A_CONTROLLER(describeValue(entry), isClass(entry)), place);
    }
  }
}

async function planGroup(
  { options: given, position }: GroupEntry,
  outer: Surroundings,
  compilation: Compilation,
): Promise<void> {
  const { report, routes } = compilation;
  const label = given?.path ? `group ${String(given.path)}` : 'group';
  const place: Place = { where: label, position };
  const options = checkOptions(given, GROUP_OPTIONS, place, report);
  warnOfUndefined(given, place, report);
  if (given?.controllers === undefined) checkValue('controllers', undefined, aList, place, report);

  const paths = extendPaths(outer.paths, options.path ?? '', 'base', place, compilation);
  const injector = options.providers
    ? outer.steps.injector.child(paths.map(({ text }) => text).join(), options.providers, {
        where: `${label}, providers`,
        position,
      })
    : outer.steps.injector;
  const level = levelOfOptions(options, label, place, report);
  const steps = descend({ ...outer.steps, injector }, level, compilation);
  const sealedGroups = options.sealed
    ? paths.map(({ text, variants }) => ({ path: text || '/', prefixes: variants.map(({ segments }) => segments) }))
    : [];
  compilation.sealedGroups.push(...sealedGroups);

  const firstRoute = routes.length;
  const inner = { paths, steps, sealedGroups: [...outer.sealedGroups, ...sealedGroups] };
  await planEntries(options.controllers ?? [], { where: `${label}, controllers`, position }, inner, compilation);
  checkResolverNames(level.declaration, label, firstRoute, 'warning', compilation);
}

function planFunctionRoute(entry: RouteEntry, outer: Surroundings, compilation: Compilation): void {
  const { report, routes } = compilation;
  const { method, path, handler, position, lowestRank, auxiliary } = entry;
  const place: Place = { where: `route(${String(method)} ${String(path)})`, position };
  warnOfUndefined(entry.options, place, report);
  const level = levelOfOptions(checkOptions(entry.options, ROUTE_OPTIONS, place, report), 'route', place, report);
  const steps = descend(outer.steps, level, compilation);
  const paths = extendPaths(outer.paths, path, 'route', place, compilation);
  const checks = [
    checkValue('The verb', method, A_VERB, place, report),
    checkValue('The handler', handler, A_HANDLER, place, report),
  ];
  if (checks.includes(false)) return;

  const draft = {
    controller: undefined,
    handler: handler.name || 'anonymous',
    endpoint: { kind: 'function', handler },
    // An import cycle leaves the key, with no value.
    result:
      'returns' in Object(entry.options)
        ? planDeclaredResult(entry.options.returns, {}, place, compilation)
        : undefined,
    declaredBy: entry,
    steps,
    sealedGroups: outer.sealedGroups,
    settings: defaultSettings(compilation),
    lowestRank,
    auxiliary,
  } as const;
  const firstRoute = routes.length;
  for (const full of paths) addRoute(draft, { method: method.toUpperCase(), path: full, place }, compilation);
  checkResolverNames(level.declaration, place.where, firstRoute, 'problem', compilation);
}

/** An import cycle leaves a list undefined, and the routes would be served without it. */
function warnOfUndefined(options: object | undefined, place: Place, report: ProblemReport): void {
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined && ['path', 'middleware', 'guards'].includes(name))
      report.warn(stepWarnings.UNDEFINED_OPTION(name), place);
  }
}
