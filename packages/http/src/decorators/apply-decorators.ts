import { combineWriters } from './metadata';

/**
 * Makes one decorator of several, which act as if they were written in this order from top to bottom.
 *
 * @example
 * const AdminOnly = () => applyDecorators(UseGuards(SignedIn, HasRole), Role('admin'));
 */
export function applyDecorators(
  ...decorators: (ClassDecorator | MethodDecorator | PropertyDecorator)[]
): ClassDecorator & MethodDecorator & PropertyDecorator {
  const combined = (target: object, member?: string | symbol, descriptor?: PropertyDescriptor): unknown =>
    member === undefined
      ? Reflect.decorate(decorators as ClassDecorator[], target as () => void)
      : Reflect.decorate(decorators as MethodDecorator[], target, member, descriptor);
  combineWriters(combined, decorators);
  return combined as ClassDecorator & MethodDecorator & PropertyDecorator;
}
