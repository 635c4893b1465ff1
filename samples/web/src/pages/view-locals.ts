import type { HttpRequest, HttpResponse, NextFunction } from 'tramline';

/** Gives every template the user and the flash messages, so that no handler has to pass them. */
export function shareWithViews(req: HttpRequest, res: HttpResponse, next: NextFunction): void {
  res.locals.user = req.user;
  // A function, so that only a page uses the messages up. The test keeps connect-flash from starting a session.
  res.locals.takeMessages = () => ('flash' in req.session ? req.flash() : {});
  next();
}
