import { documentWarnings, formatProblem, planOf, type AppPlan, type BootProblem, type Context } from '@tramline/http';
import { isShown } from '../document/endpoints';
import { isResultUnknown } from '../document/responses';

/** The internal method of a context that writes to the log. */
interface Logging extends Context {
  log(level: 'info', message: string, fields: object): void;
}

/** One warning for all the routes whose result the document does not know. */
export function unknownResultsOf({ routes, settings }: AppPlan): BootProblem | undefined {
  const plans = routes.filter((plan) => isShown(plan) && isResultUnknown(plan, settings.types));
  if (plans.length === 0) return undefined;
  const finding = documentWarnings.UNKNOWN_RESULT([...new Set(plans.map(({ place }) => place.where))]);
  return { ...finding, where: 'openapi()', position: undefined };
}

/**
 * The compiler erases the result of every async method, so nearly every app has such routes. A running app therefore
 * only notes them, when somebody reads the document. `tramline openapi` warns.
 */
export function logUnknownResults(ctx: Context): void {
  const problem = unknownResultsOf(planOf(ctx));
  if (problem) (ctx as Logging).log('info', formatProblem(problem), { code: problem.code });
}
