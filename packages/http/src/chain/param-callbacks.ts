import { middlewareStage } from './middleware';
import type { Stage } from './stage';

/** Runs what middleware has given to `req.app.param()`. That happens during a request, so no plan can hold them. */
export function paramCallbacksStage(names: readonly string[], next: Stage): Stage {
  return (request) => {
    const { app, params } = request.req;
    if (app.paramCallbacks.length === 0) return next(request);
    const due = names.flatMap((name) =>
      params[name] === undefined ? [] : app.paramCallbacks.filter((each) => each.name === name),
    );
    const stage = due.reduceRight<Stage>((rest, { name, callback }) => {
      const label = `middleware app.param('${name}')`;
      const call = (_: unknown, ...args: unknown[]): unknown =>
        Reflect.apply(callback, undefined, [...args, params[name], name]);
      return middlewareStage({ label, source: callback, arity: 3, call }, rest);
    }, next);
    stage(request);
  };
}
