import type { HttpRequest, HttpResponse } from '@tramline/http';
import { METHODS } from 'node:http';
import { handlersIn, runHandler, type ErrorHandler, type Handler, type Next } from './handler';
import type { Path } from './path-matcher';

export const VERBS: readonly string[] = METHODS.map((method) => method.toLowerCase());

const VERB_OF_METHOD = new Map(METHODS.map((method, index) => [method, VERBS[index]]));

/** A string that V8 already knows is a faster key than one which `toLowerCase` has just made. */
export function verbOf({ method }: HttpRequest): string {
  return VERB_OF_METHOD.get(method) ?? method.toLowerCase();
}

/** The handlers of one path. It is `req.route`, and has the members that packages read on Express's. */
export class Route {
  readonly stack: { readonly method: string | undefined; readonly handle: Handler | ErrorHandler }[] = [];
  readonly methods: Record<string, boolean> = Object.create(null);

  constructor(readonly path: Path) {}

  /** Without a verb, the handlers take every request. */
  add(verb: string | undefined, handlers: readonly unknown[]): this {
    for (const handle of handlersIn(handlers)) this.stack.push({ method: verb, handle });
    for (const each of verb === undefined ? VERBS : [verb]) this.methods[each] = true;
    return this;
  }

  handles(verb: string): boolean {
    return this.methods[verb] === true || (verb === 'head' && this.methods['get'] === true);
  }

  dispatch(verb: string, req: HttpRequest, res: HttpResponse, done: Next): void {
    const { stack } = this;
    if (stack.length === 1) return runHandler(stack[0]!.handle, undefined, req, res, done);
    const served = this.methods[verb] ? verb : 'get';
    const due = stack.filter(({ method = served }) => method === served);
    const next: Next = (signal) => {
      const step = signal === 'route' || signal === 'router' ? undefined : due.shift();
      if (step) runHandler(step.handle, signal, req, res, next);
      else done(signal);
    };
    next();
  }
}

for (const verb of [...VERBS, 'all']) {
  Object.defineProperty(Route.prototype, verb, {
    value(this: Route, ...handlers: unknown[]) {
      return this.add(verb === 'all' ? undefined : verb, handlers);
    },
  });
}
