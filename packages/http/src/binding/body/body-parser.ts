import type { ProblemReport } from '@tramline/core';
import type { ActiveRequest } from '../../chain/stage';
import type { AppPlan, MiddlewarePlan, RoutePlan } from '../../compile/plan';
import { stepWarnings } from '../../errors/problems/step-problems';
import type { HttpRequest } from '../../express/http-request';
import type { HttpResponse } from '../../express/http-response';
import { REQUEST_LINK } from '../../state/request-link';
import { receiveBody } from './body-stages';

/**
 * Middleware that reads the body early, for app middleware after it that needs `req.body`. It follows the body options
 * of the route that has matched, and the app's where none has.
 *
 * @example
 * createApp({ middleware: [bodyParser(), csrfProtection], controllers });
 */
export function bodyParser(): (req: HttpRequest, res: HttpResponse, next: (error?: unknown) => void) => void {
  return parseEarly;
}

function parseEarly(req: HttpRequest, _res: HttpResponse, next: (error?: unknown) => void): void {
  const request = req[REQUEST_LINK] as unknown as ActiveRequest;
  const { accept, limits } = request.settings;
  const { plan } = request.routing;
  const body = plan?.body ?? { parse: true, accept, limit: limits.body, raw: false };
  if (body.parse || isAskedForByMount(plan!)) receiveBody(request, body, () => next());
  else next();
}

/** A mount in `controllers` leaves the body unread, as a proxy needs it, unless it names this parser itself. */
function isAskedForByMount({ endpoint }: RoutePlan): boolean {
  return endpoint.kind === 'mount' && endpoint.handlers.some(isBodyParser);
}

function isBodyParser({ source, mount }: MiddlewarePlan): boolean {
  return source === parseEarly || mount?.handlers.some(isBodyParser) === true;
}

/** Warns of each mount that comes after a `bodyParser()` which will not read its body. */
export function checkBodyParsers({ routes }: AppPlan, report: ProblemReport): void {
  for (const plan of routes) {
    if (plan.endpoint.kind !== 'mount' || isAskedForByMount(plan)) continue;
    if ([...plan.appMiddleware, ...plan.middleware].some(isBodyParser))
      report.warn(stepWarnings.MOUNT_BODY_UNREAD(), plan.place);
  }
}
