import type { Request, Response } from 'express';
import { MemoryStore, rateLimit, type RateLimitRequestHandler } from 'express-rate-limit';
import {
  Injectable,
  TooManyRequestsError,
  type Middleware,
  type NextFunction,
  type OnStart,
  type OnStop,
} from 'tramline';
import { Config } from '../config';
import { log } from '../log';
import { openRedisStore, type ClosableStore } from './redis-store';

/** express-rate-limit by client address, counting in Redis if there is one. A class starts and stops with the app. */
@Injectable()
export class RateLimit implements Middleware<Request, Response>, OnStart, OnStop {
  #limiter!: RateLimitRequestHandler;
  #store!: ClosableStore;

  constructor(private readonly config: Config) {}

  async onStart(): Promise<void> {
    const { redisUrl, rateLimit: limit, rateWindowMs: windowMs } = this.config;
    this.#store = redisUrl ? await openRedisStore(redisUrl) : new MemoryStore();
    this.#limiter = rateLimit({
      limit,
      windowMs,
      store: this.#store,
      standardHeaders: true,
      legacyHeaders: false,
      // Serving without a limit while Redis is away is better than not serving.
      passOnStoreError: true,
      logger: log,
      handler: (_req, _res, next) => next(new TooManyRequestsError('Too many requests. Try again later.')),
    });
  }

  use(req: Request, res: Response, next: NextFunction): unknown {
    return this.#limiter(req, res, next);
  }

  onStop(): void {
    this.#store.shutdown();
  }
}
