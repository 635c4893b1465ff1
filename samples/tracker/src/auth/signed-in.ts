import { createParamDecorator, Injectable, UnauthorizedError, type Context, type Guard } from 'tramline';
import { Tokens } from './tokens';

declare module 'tramline' {
  interface Locals {
    userId?: string;
  }
}

export const UserId = createParamDecorator((ctx) => ctx.locals.userId!);

@Injectable()
export class SignedIn implements Guard {
  constructor(private readonly tokens: Tokens) {}

  canActivate({ req, locals }: Context): boolean {
    // A browser cannot set a header on a WebSocket or an event stream, so the board uses the cookie.
    const token = /^Bearer +(\S+)$/i.exec(req.headers.authorization ?? '')?.[1] ?? req.cookies?.token;
    locals.userId = this.tokens.userIdOf(String(token));
    if (!locals.userId) throw new UnauthorizedError('Sign in first.', { headers: { 'WWW-Authenticate': 'Bearer' } });
    return true;
  }
}
