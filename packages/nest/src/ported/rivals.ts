import type { Route } from '@tramline/http';
import { describeRoute, type ControllerRoute } from '../adapter/controller-routes';
import { logger } from '../peers';
import { nestPatternOf } from './addresses';
import { nameOfRoute } from './problems';

const LITERAL = 0;
const MIXED = 1;
const PARAMETER = 2;
const OPEN_ENDED = 3;

/** Nest's routes that may match a request for a Tramline route, and are at least as specific. They are tried first. */
export function rivalsOf(route: Route, others: readonly ControllerRoute[]): ControllerRoute[] {
  const own = segmentsOf(nestPatternOf(route.path));
  const verb = route.method.toLowerCase();
  return others.filter((other) => {
    const sharesVerb = verb === 'all' || other.layer.route!.handles(verb) || (verb === 'get' && other.verb === 'head');
    const order = sharesVerb ? compare(segmentsOf(other.pattern), own) : undefined;
    if (order === 0 && other.verb === verb && !other.mayPass) {
      logger.warn(
        `${nameOfRoute(route)} is not reached, because Nest's ${describeRoute(other)} has the same path. ` +
          "Take Nest's controller out of its module.",
      );
    }
    // A route with a verb is more specific than one for all.
    return order !== undefined && (order < 0 || (order === 0 && (other.verb !== undefined || verb === 'all')));
  });
}

function segmentsOf(pattern: string): string[] {
  return pattern.toLowerCase().replace(/\{\//g, '/{').split('/').filter(Boolean);
}

function rankOf(segment: string | undefined): number {
  if (segment === undefined || !/[:*{]/.test(segment)) return LITERAL;
  if (/^\{|\*/.test(segment)) return OPEN_ENDED;
  return /^:\w+$/.test(segment) ? PARAMETER : MIXED;
}

/** Negative if the first is more specific, from the left. Undefined if no path can match both. */
function compare(first: readonly string[], second: readonly string[]): number | undefined {
  let order = 0;
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const [one, other] = [first[index], second[index]];
    order ||= rankOf(one) - rankOf(other);
    if (rankOf(one) === OPEN_ENDED || rankOf(other) === OPEN_ENDED) break;
    if (one === undefined || other === undefined) return undefined;
    if (rankOf(one) === LITERAL && rankOf(other) === LITERAL && one !== other) return undefined;
  }
  return order;
}
