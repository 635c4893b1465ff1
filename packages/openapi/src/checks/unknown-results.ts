import { documentWarnings, formatProblem, planOf, type Context } from '@tramline/http';
import { isShown } from '../document/endpoints';
import { isResultUnknown } from '../document/responses';

/** The framework's own side of a context. */
interface Logging extends Context {
  log(level: 'warn', message: string, fields: object): void;
}

/**
 * Logs one warning for all the routes whose result the document does not know. The compiler erases the result of every
 * async method, so this waits until somebody reads the document, instead of being part of each boot.
 */
export function logUnknownResults(ctx: Context): void {
  const plans = planOf(ctx).routes.filter((plan) => isShown(plan) && isResultUnknown(plan));
  if (plans.length === 0) return;
  const finding = documentWarnings.UNKNOWN_RESULT([...new Set(plans.map(({ place }) => place.where))]);
  const message = formatProblem({ ...finding, where: 'openapi()', position: undefined });
  (ctx as Logging).log('warn', message, { code: finding.code });
}
