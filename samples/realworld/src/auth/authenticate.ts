import { createParamDecorator, Injectable, type Context, type Guard } from 'tramline';
import { ApiSecurity } from 'tramline/openapi';
import { Users, type User } from '../users/users';
import { AccessLevel, TOKEN_SCHEME } from './access';
import { notSignedIn } from './not-signed-in';
import { Tokens } from './tokens';

declare module 'tramline' {
  interface Locals {
    caller?: User;
  }
}

/** Who is asking. Undefined only where `@Access` allows it. */
export function callerOf(ctx: Context): User | undefined {
  return ctx.locals.caller;
}

/** Gives a handler who is asking. */
export const Caller = createParamDecorator(callerOf);

/** Guards the whole app, so a new route needs a token until it says otherwise. */
@Injectable()
@ApiSecurity(TOKEN_SCHEME)
export class Authenticate implements Guard {
  constructor(
    private readonly tokens: Tokens,
    private readonly users: Users,
  ) {}

  async canActivate(ctx: Context): Promise<boolean> {
    const access = ctx.route.meta(AccessLevel);
    const header = ctx.req.get('authorization');
    if (access === 'open' || (access === 'optional' && !header)) return true;

    const token = /^Token +(\S+)$/i.exec(header ?? '')?.[1];
    if (!token) throw notSignedIn('Send the header "Authorization: Token <token>".');
    const userId = this.tokens.verify(token);
    const caller = userId && (await this.users.byId(userId));
    if (!caller) throw notSignedIn('The token is not valid, or no longer.');
    ctx.locals.caller = caller;
    return true;
  }
}
