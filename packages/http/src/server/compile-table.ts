import { Layer, ProblemReport, type BootProblem, type OuterContainer, type Place } from '@tramline/core';
import { checkBodyParsers } from '../binding/body/body-parser';
import { planApp, type Foundation } from '../compile/plan-app';
import { runRouteChecks } from '../compile/route-checks';
import { checkAppOptions, settingsOf } from '../compile/settings';
import { checkStepMethods } from '../compile/step-methods';
import { checkProviderDecorators } from '../compile/stray-decorators';
import type { AppOptions } from '../contracts/app-options';
import { checkPlugins, type Listings } from '../plugins/check-plugins';
import { RouteTable } from '../routing/route-table';
import { builtInProviders, type AppParts } from './built-in-providers';
import { checkStaleTypes } from './check-stale-types';

/** An app compiled as far as it can be without constructing a provider. */
export interface CompiledApp {
  /** Its `plan` has the routes. With problems, it holds those that could be compiled. */
  readonly table: RouteTable;
  readonly listings: Listings;
  readonly problems: readonly BootProblem[];
  readonly warnings: readonly BootProblem[];
}

export function foundationOf(options: AppOptions, parts: () => AppParts, outer?: OuterContainer): Foundation {
  return { settings: settingsOf(options), layer: new Layer(undefined, outer), builtIn: builtInProviders(parts) };
}

/** From checked options to a route table. `report` may hold what checking them found. */
export async function compileTable(
  options: AppOptions,
  foundation: Foundation,
  place: Place,
  report: ProblemReport,
): Promise<CompiledApp> {
  const plan = await planApp(options, foundation, place, report);
  checkStaleTypes(options.types, plan, place, report);
  runRouteChecks(plan, report);
  checkBodyParsers(plan, report);
  checkProviderDecorators(plan, report);
  const listings = await checkPlugins(plan, report);
  const table = new RouteTable(plan, report);
  // The boot will stop before any step has an instance, and it should list every mistake.
  if (report.problems.some(({ code }) => code !== 'UNUSED_OVERRIDE')) checkStepMethods(undefined, report);
  return { table, listings, problems: report.problems, warnings: report.warnings };
}

/** Compiles an app for tools to read. No provider is constructed, so it needs no database. */
export async function inspectApp(
  given: AppOptions,
  place: Place = { where: 'the app', position: undefined },
): Promise<CompiledApp> {
  const report = new ProblemReport();
  const options = checkAppOptions(given, place, report);
  const absent = (): never => {
    throw new Error('An inspected app does not run.');
  };
  const foundation = foundationOf(options, absent);
  const { table, listings } = await compileTable(options, foundation, place, report);
  checkStepMethods(undefined, report);
  return { table, listings, problems: report.problems, warnings: report.warnings };
}
