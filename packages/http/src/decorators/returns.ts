import { callerOf } from '@tramline/core';
import type { ResultType, ReturnsOptions } from '../contracts/results';
import { declare } from './declaration';

/**
 * Declares what a handler answers with. The result is cut down to that type's fields at every depth, whether it is an
 * instance or a plain row, and the type is the success response in OpenAPI.
 *
 * @example
 * @Get()
 * @Returns([User])
 * list() {}
 */
export function Returns(type: ResultType, options: ReturnsOptions = {}): MethodDecorator {
  const position = callerOf(Returns);
  return declare(position, (declaration) =>
    (declaration.returns ??= []).unshift({ value: { type, options }, position }),
  );
}
