import { assertSendable, Injectable, type Context, type Interceptor } from 'tramline';
import { Database } from './database';

const READING = ['GET', 'HEAD', 'OPTIONS'];

/** Puts one transaction around each writing request. The response is sent after the commit. */
@Injectable()
export class Transaction implements Interceptor {
  constructor(private readonly database: Database) {}

  intercept(ctx: Context, next: () => Promise<unknown>): Promise<unknown> {
    if (READING.includes(ctx.route.method)) return next();
    return this.database.transaction(async () => {
      const result = await next();
      // A client that gets an error must find nothing written. So what would fail after the commit fails here.
      assertSendable(result);
      ctx.signal.throwIfAborted();
      return result;
    });
  }
}
