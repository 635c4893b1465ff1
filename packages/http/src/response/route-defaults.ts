import type { OutgoingHttpHeader, ServerResponse } from 'node:http';
import type { ActiveRequest } from '../chain/stage';
import type { RoutePlan } from '../compile/plan';

/** The headers that are lists, to which middleware, routes and handlers each add their own items. */
const LISTS = new Set([
  'set-cookie',
  'vary',
  'link',
  'server-timing',
  'www-authenticate',
  'access-control-expose-headers',
]);

type Undo = () => void;

const undosByRequest = new WeakMap<ActiveRequest, Undo[]>();

/** Puts a route's `@HttpCode` and `@Header` on the response. */
export function applyRouteDefaults(request: ActiveRequest, { status, headers }: RoutePlan): void {
  const { res } = request;
  if (status !== undefined) res.statusCode = status;
  if (headers.length === 0) return;
  const undos = headers.map(([name, value]) => {
    const apply = LISTS.has(name.toLowerCase()) ? addItems : replaceValue;
    // A copy, because Node's appendHeader adds to a list in place.
    return apply(res, name, typeof value === 'object' ? [...value] : value);
  });
  undosByRequest.set(request, undos.reverse());
}

/**
 * Removes the route's `@HttpCode` and `@Header` again, before an error or another route responds. What other code has
 * set stays.
 */
export function dropRouteDefaults(request: ActiveRequest): void {
  const { res, routing } = request;
  if (routing.plan?.status === res.statusCode) Reflect.deleteProperty(res, 'statusCode');
  for (const undo of undosByRequest.get(request) ?? []) undo();
  undosByRequest.delete(request);
}

function replaceValue(res: ServerResponse, name: string, value: OutgoingHttpHeader): Undo {
  const earlier = res.getHeader(name);
  res.setHeader(name, value);
  return () => {
    if (res.getHeader(name) !== value) return;
    if (earlier === undefined) res.removeHeader(name);
    else res.setHeader(name, earlier);
  };
}

function addItems(res: ServerResponse, name: string, value: OutgoingHttpHeader): Undo {
  const earlier = itemsOf(name, res.getHeader(name));
  const own = itemsOf(name, value).filter((item) => !(/^vary$/i.test(name) && earlier.includes(item)));
  setItems(res, name, [...earlier, ...own]);
  return () => {
    const items = itemsOf(name, res.getHeader(name));
    for (const item of own) if (items.includes(item)) items.splice(items.lastIndexOf(item), 1);
    setItems(res, name, items);
  };
}

function itemsOf(name: string, value: OutgoingHttpHeader | undefined): string[] {
  const lines = [value ?? []].flat().map(String);
  return isCookie(name) ? lines : lines.flatMap((line) => line.split(', '));
}

function setItems(res: ServerResponse, name: string, items: string[]): void {
  if (items.length === 0) res.removeHeader(name);
  else res.setHeader(name, isCookie(name) ? items : items.join(', '));
}

/** Cookies are the one list that cannot be joined with commas. */
function isCookie(name: string): boolean {
  return name.toLowerCase() === 'set-cookie';
}
