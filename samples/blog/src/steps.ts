import { randomUUID, timingSafeEqual } from 'node:crypto';
import {
  Inject,
  Injectable,
  isReply,
  token,
  UnauthorizedError,
  type Context,
  type Guard,
  type HttpRequest,
  type HttpResponse,
  type NextFunction,
  type ParamResolver,
} from 'tramline';
import { Blog, type User } from './blog';

/** Middleware, as in Express. */
export function noSniff(_req: HttpRequest, res: HttpResponse, next: NextFunction): void {
  res.set('X-Content-Type-Options', 'nosniff');
  next();
}

/** An interceptor: it wraps data, and leaves redirects and streams alone. */
export async function envelope(_ctx: Context, next: () => Promise<unknown>): Promise<unknown> {
  const result = await next();
  return isReply(result) ? result : { data: result };
}

/** A resolver: it turns `:userId` into a user, once a request. An unknown one is a 404. */
@Injectable()
export class FindUser implements ParamResolver {
  constructor(private readonly blog: Blog) {}

  resolve(id: string): User | undefined {
    return this.blog.user(Number(id));
  }
}

export const EditorKey = token<string>('EditorKey');

export const editorKey = { provide: EditorKey, useFactory: () => process.env.EDITOR_KEY || randomUUID() };

/** A guard: it lets only the holder of the editor's key through. */
@Injectable()
export class IsEditor implements Guard {
  readonly #expected: Buffer;

  constructor(@Inject(EditorKey) key: string) {
    this.#expected = Buffer.from(`Bearer ${key}`);
  }

  canActivate({ req }: Context): boolean {
    const given = req.get('authorization');
    if (!given) throw new UnauthorizedError("Send the editor's key.", { headers: { 'WWW-Authenticate': 'Bearer' } });
    const bytes = Buffer.from(given);
    return bytes.length === this.#expected.length && timingSafeEqual(bytes, this.#expected);
  }
}
