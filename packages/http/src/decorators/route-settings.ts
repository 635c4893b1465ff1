import { callerOf } from '@tramline/core';
import { declare, type BodyOptions as Options, type RouteDecorator } from './declaration';

/** The status of a success, unless the handler sets another. */
export function HttpCode(status: number): RouteDecorator {
  const position = callerOf(HttpCode);
  return declare(position, (declaration) => (declaration.status = { value: status, position }));
}

/** A header of a success, unless the handler sets another value. An error's response does not carry it. */
export function Header(name: string, value: string | readonly string[]): RouteDecorator {
  const position = callerOf(Header);
  return declare(position, ({ headers }) => headers.unshift({ value: [name, value], position }));
}

/** How long the route has until its response starts, in place of `limits.handlerMs`. `Infinity` lifts the limit. */
export function Timeout(milliseconds: number): RouteDecorator {
  const position = callerOf(Timeout);
  return declare(position, (declaration) => (declaration.timeout = { value: milliseconds, position }));
}

/**
 * Sets which bodies a route takes and how large, or leaves the body unread.
 *
 * @example
 * @Post('/contact')
 * @BodyOptions({ accept: ['form'], limit: 10_000 })
 * send(@Body() message: Message) {}
 */
export function BodyOptions(options: Options): RouteDecorator {
  const position = callerOf(BodyOptions);
  return declare(position, ({ body }) => body.unshift({ value: options, position }));
}
