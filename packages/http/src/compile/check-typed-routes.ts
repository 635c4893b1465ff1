import { formatPosition, type ProblemReport } from '@tramline/core';
import { typeProblems, typeWarnings } from '../errors/problems/type-problems';
import type { TypeTable } from '../types/type-table';
import type { RoutePlan } from './plan';

const IN_A_LIBRARY = /[\\/]node_modules[\\/]/;

/**
 * Reports the app's own routes that its types do not know. Production has no sources to compare the file with, so there
 * this is the sign of a stale one.
 */
export function checkTypedRoutes(routes: readonly RoutePlan[], types: TypeTable, report: ProblemReport): void {
  for (const { route, endpoint, place } of routes) {
    if (endpoint.kind !== 'method') continue;
    const known = types.methodOf(route.controller!, endpoint.method);
    if (known && known.parameters.length >= endpoint.parameters.length) continue;
    if (IN_A_LIBRARY.test(formatPosition(place.position) ?? '')) continue;
    const what = known ? `all the parameters of ${place.where}` : place.where;
    if (process.env['NODE_ENV'] === 'production') report.add(typeProblems.ROUTE_NOT_IN_TYPES(what), place);
    else report.warn(typeWarnings.UNTYPED_ROUTE(what), place);
  }
}
