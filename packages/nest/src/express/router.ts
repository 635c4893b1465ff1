import { isBodyParser } from '../middleware/body-parsers';
import type { ErrorHandler, Handler } from './handler';
import { compilePath, leadingLiterals, type Path, type PathMatcher } from './path-matcher';
import { Route, verbOf } from './route';

/** One middleware or route, with the members that packages read on a layer of Express's. */
export interface Layer {
  readonly position: number;
  readonly name: string;
  readonly handle: Handler | ErrorHandler;
  readonly route: Route | undefined;
  readonly match: PathMatcher;
  /** Whether it is a parser, which a request without a body can skip. */
  readonly needsBody: boolean;
}

interface Branch {
  readonly children: Map<string, Branch>;
  /** In order, the layers of this branch and of those above it. */
  readonly layers: Layer[];
}

/**
 * Middleware and routes in the order that they were added, which decides who answers. They are also filed by their
 * first literal segments, so that a request tries only those that may match it.
 */
export class Router {
  readonly stack: Layer[] = [];
  readonly #root: Branch = { children: new Map(), layers: [] };

  use(path: Path, handle: Handler | ErrorHandler): void {
    this.#add(path, handle, undefined);
  }

  route(path: Path): Route {
    const route = new Route(path);
    const handle: Handler = (req, res, next) => route.dispatch(verbOf(req), req, res, next);
    this.#add(path, handle, route);
    return route;
  }

  candidatesFor(path: string): readonly Layer[] {
    let branch = this.#root;
    for (let start = 1; start < path.length && branch.children.size > 0;) {
      const slash = path.indexOf('/', start);
      const end = slash < 0 ? path.length : slash;
      const child = branch.children.get(path.slice(start, end).toLowerCase());
      if (!child) break;
      branch = child;
      start = end + 1;
    }
    return branch.layers;
  }

  #add(path: Path, handle: Handler | ErrorHandler, route: Route | undefined): void {
    const match = compilePath(path, route ? 'whole' : 'prefix');
    const name = handle.name || '<anonymous>';
    const layer = { position: this.stack.length, name, handle, route, match, needsBody: isBodyParser(handle) };
    this.stack.push(layer);
    let branch = this.#root;
    for (const segment of leadingLiterals(path)) {
      let child = branch.children.get(segment);
      if (!child) branch.children.set(segment, (child = { children: new Map(), layers: [...branch.layers] }));
      branch = child;
    }
    addBelow(branch, layer);
  }
}

function addBelow(branch: Branch, layer: Layer): void {
  branch.layers.push(layer);
  for (const child of branch.children.values()) addBelow(child, layer);
}
