import type { HttpRequest, Route } from '@tramline/http';

/** Gives a request the members that it would have on one of Nest's routes, until the function that it returns is called. */
export type ExpressView = (req: HttpRequest) => () => void;

/** Nest's guards and interceptors stay as they were written, so they must see what they saw. */
export function expressViewOf(route: Route): ExpressView {
  const methods = { [route.method === 'WS' ? 'get' : route.method.toLowerCase()]: true };
  const shown: Route = Object.create(route, { methods: { value: methods, enumerable: true } });
  const named = /\*(\w+)\}?$/.exec(route.path)?.[1];
  // Nest names a bare wildcard `path`.
  const [own, theirs] = named ? [named, named] : ['*', 'path'];

  return (req) => {
    const { baseUrl, params } = req;
    const rest = params[own];
    // A guard may put the base before `req.path`. On Nest's routes it is empty.
    Object.assign(req, { route: shown, baseUrl: '' });
    if (rest) req.params = { ...params, [theirs]: rest.split('/') as never };
    let isShown = true;
    return () => {
      if (!isShown) return;
      isShown = false;
      Object.assign(req, { route, baseUrl });
      if (!rest) return;
      // What the guard has changed in the other parameters stays.
      const { [theirs]: _list, ...others } = req.params;
      req.params = Object.assign(params, others);
    };
  };
}
