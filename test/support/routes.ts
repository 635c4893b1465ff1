import { route, type StepOptions } from 'tramline';

/** A route that answers with its own pattern and its parameters. */
export function echo(path: string | RegExp | string[], method = 'GET', options?: StepOptions) {
  return route(method, path, (ctx) => ({ route: ctx.route.path, params: ctx.params }), options);
}
