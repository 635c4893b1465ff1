import { Layer, ProblemReport, type BootProblem, type Place, type Provider } from '@tramline/core';
import { checkBodyParsers } from '../binding/body/body-parser';
import { planApp, type Foundation } from '../compile/plan-app';
import { runRouteChecks } from '../compile/route-checks';
import { checkAppOptions, settingsOf } from '../compile/settings';
import { checkStepMethods } from '../compile/step-methods';
import { checkProviderDecorators } from '../compile/stray-decorators';
import type { AppOptions } from '../contracts/app-options';
import { Context } from '../contracts/context';
import { RequestContext } from '../dispatch/request-context';
import { RouteTable } from '../routing/route-table';
import { HttpServer } from './http-server';

/** An app compiled as far as it can be without constructing a provider. */
export interface CompiledApp {
  /** Its `plan` has the routes. With problems, it holds those that could be compiled. */
  readonly table: RouteTable;
  readonly problems: readonly BootProblem[];
  readonly warnings: readonly BootProblem[];
}

/** The values of the providers that the framework offers, asked for only if the app injects them. */
export interface BuiltIns {
  server(): HttpServer;
  requestContext(): RequestContext;
}

export function foundationOf(options: AppOptions, builtIns: BuiltIns): Foundation {
  const builtIn: Provider[] = [
    { provide: HttpServer, useFactory: builtIns.server },
    { provide: RequestContext, useFactory: builtIns.requestContext },
    {
      provide: Context,
      scope: 'request',
      useFactory: (request: RequestContext) => request.current(),
      inject: [RequestContext],
    },
  ];
  return { settings: settingsOf(options), layer: new Layer(), builtIn };
}

/** From checked options to a route table. `report` may hold what checking them found. */
export async function compileTable(
  options: AppOptions,
  foundation: Foundation,
  place: Place,
  report: ProblemReport,
): Promise<CompiledApp> {
  const plan = await planApp(options, foundation, place, report);
  runRouteChecks(plan, report);
  checkBodyParsers(plan, report);
  checkProviderDecorators(plan, report);
  const table = new RouteTable(plan, report);
  // The boot will stop before any step has an instance, and it should list every mistake.
  if (report.problems.some(({ code }) => code !== 'UNUSED_OVERRIDE')) checkStepMethods(undefined, report);
  return { table, problems: report.problems, warnings: report.warnings };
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
  const foundation = foundationOf(options, { server: absent, requestContext: absent });
  const { table } = await compileTable(options, foundation, place, report);
  checkStepMethods(undefined, report);
  return { table, problems: report.problems, warnings: report.warnings };
}
