import helmet from 'helmet';
import {
  ForbiddenError,
  Injectable,
  type Context,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
  type NextFunction,
} from 'tramline';
import { Config } from './config';

@Injectable()
export class SecurityHeaders implements Middleware {
  readonly use: Middleware['use'];

  constructor({ isProduction }: Config) {
    this.use = helmet({
      // Development has no HTTPS to upgrade to.
      contentSecurityPolicy: { directives: { upgradeInsecureRequests: isProduction ? [] : null } },
      // Under helmet's default, browsers send the site's own forms with `Origin: null`.
      referrerPolicy: { policy: 'same-origin' },
    });
  }
}

/** Keeps what one user saw out of every cache, the browser's included. */
export function noStore(_req: HttpRequest, res: HttpResponse, next: NextFunction): void {
  res.set('Cache-Control', 'no-store');
  next();
}

/** Stops cross-site request forgery. Browsers name the origin of every write, and pages cannot fake it. */
export function sameOrigin({ req }: Context): true {
  const origin = req.get('Origin');
  const isRead = req.method === 'GET' || req.method === 'HEAD';
  if (isRead || origin === undefined || origin === `${req.protocol}://${req.host}`) return true;
  throw new ForbiddenError('This request came from another site.');
}
