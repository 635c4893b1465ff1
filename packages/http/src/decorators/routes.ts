import { callerOf, type SourcePosition } from '@tramline/core';
import type { Context } from '../contracts/context';
import type { Path, RoutePath } from '../contracts/entries';
import { declare, declareInjectable, type RouteDecorator } from './declaration';

/**
 * Marks a class whose methods are routes. Its constructor is injected.
 *
 * @example
 * @Controller('/users/:userId')
 * class UserPosts {}
 */
export function Controller(...given: [path?: Path]): ClassDecorator {
  const position = callerOf(Controller);
  return declareInjectable(position, (declaration) => (declaration.controller = { value: pathOf(given), position }));
}

/** An explicit `undefined` is a mistake, often from an import cycle, so it must not be treated as the empty path. */
function pathOf(given: readonly unknown[]): unknown {
  return given.length === 0 ? '' : given[0];
}

function verb(method: string, given: readonly unknown[], position: SourcePosition): MethodDecorator {
  return declare(position, ({ routes }) => routes.unshift({ value: { method, path: pathOf(given) }, position }));
}

/**
 * Handles GET, and HEAD too unless a `@Head` route does.
 *
 * @example
 * @Get('/posts/:postId')
 * one(@Param('postId') postId: number) {}
 */
export function Get(...given: [path?: RoutePath]): MethodDecorator {
  return verb('GET', given, callerOf(Get));
}

/** Handles POST. */
export function Post(...given: [path?: RoutePath]): MethodDecorator {
  return verb('POST', given, callerOf(Post));
}

/** Handles PUT. */
export function Put(...given: [path?: RoutePath]): MethodDecorator {
  return verb('PUT', given, callerOf(Put));
}

/** Handles PATCH. */
export function Patch(...given: [path?: RoutePath]): MethodDecorator {
  return verb('PATCH', given, callerOf(Patch));
}

/** Handles DELETE. */
export function Delete(...given: [path?: RoutePath]): MethodDecorator {
  return verb('DELETE', given, callerOf(Delete));
}

/** Handles HEAD, in place of the GET route. */
export function Head(...given: [path?: RoutePath]): MethodDecorator {
  return verb('HEAD', given, callerOf(Head));
}

/** Handles OPTIONS, in place of the response from the route table. */
export function Options(...given: [path?: RoutePath]): MethodDecorator {
  return verb('OPTIONS', given, callerOf(Options));
}

/** Handles every verb. On the same path, a route with a named verb comes first. */
export function All(...given: [path?: RoutePath]): MethodDecorator {
  return verb('ALL', given, callerOf(All));
}

/**
 * Lets routes share a verb and path: this one answers only if the condition holds. It runs once the body is read.
 *
 * @example
 * @Get('/report')
 * @When((ctx) => ctx.req.get('api-version') === '2')
 * second() {}
 */
export function When(condition: (ctx: Context) => boolean | Promise<boolean>): RouteDecorator {
  const position = callerOf(When);
  return declare(position, ({ conditions }) => conditions.unshift({ value: condition, position }));
}

/** Orders routes that share a verb and path: the highest is tried first. The default is 0. */
export function Priority(priority: number): RouteDecorator {
  const position = callerOf(Priority);
  return declare(position, (declaration) => (declaration.priority = { value: priority, position }));
}
