import { callerOf, type SourcePosition } from '@tramline/core';
import type {
  FilterStep,
  FinalizerStep,
  GuardStep,
  InterceptorStep,
  MiddlewareStep,
  ResolverStep,
} from '../contracts/steps';
import { declare, declareInjectable, type RouteDecorator } from './declaration';
import type { ValueOf, ValueType } from './value-types';

type StepList = 'middleware' | 'guards' | 'interceptors' | 'filters' | 'finalizers' | 'skip';

/**
 * Decorators are applied from the bottom up. Each one is put first in the list, to keep the order in which they are
 * written.
 */
function use(list: StepList, steps: readonly unknown[], position: SourcePosition): RouteDecorator {
  return declare(position, (declaration) => declaration[list].unshift({ value: steps, position }));
}

/** Runs Express or Connect middleware, after the body is read and before the guards. */
export function UseMiddleware(...middleware: MiddlewareStep[]): RouteDecorator {
  return use('middleware', middleware, callerOf(UseMiddleware));
}

/**
 * Lets a request through only if every guard returns `true`.
 *
 * @example
 * @UseGuards(SignedIn, (ctx) => ctx.params.userId === ctx.locals.userId)
 */
export function UseGuards(...guards: GuardStep[]): RouteDecorator {
  return use('guards', guards, callerOf(UseGuards));
}

/**
 * Wraps the handler, to act before it or to change its result.
 *
 * @example
 * @UseInterceptors(async (ctx, next) => ({ data: await next() }))
 */
export function UseInterceptors(...interceptors: InterceptorStep[]): RouteDecorator {
  return use('interceptors', interceptors, callerOf(UseInterceptors));
}

/**
 * Turns errors into responses. The nearest level is tried first, and within it the filter for the nearest error class.
 */
export function UseFilters(...filters: FilterStep[]): RouteDecorator {
  return use('filters', filters, callerOf(UseFilters));
}

/** Runs exactly once when the response has closed, whatever happened. */
export function UseFinalizers(...finalizers: FinalizerStep[]): RouteDecorator {
  return use('finalizers', finalizers, callerOf(UseFinalizers));
}

/** Takes inherited steps, the app's too, out of the chain of a class or a method. */
export function Skip(...steps: object[]): RouteDecorator {
  return use('skip', steps, callerOf(Skip));
}

/**
 * Looks up what a path parameter names, once a request. `@ResolvedParam(name)` receives the result. With a type, the
 * resolver is given the converted value, and text that does not fit is a 400 before it runs.
 *
 * @example
 * @ResolveParam('userId', (id, ctx) => ctx.resolve(Users).find(id), Int)
 */
export function ResolveParam(name: string, resolver: ResolverStep): RouteDecorator;
export function ResolveParam<Type extends ValueType>(
  name: string,
  resolver: ResolverStep<ValueOf<Type>>,
  type: Type,
): RouteDecorator;
export function ResolveParam(name: string, resolver: unknown, ...type: unknown[]): RouteDecorator {
  const position = callerOf(ResolveParam);
  return declare(position, ({ resolvers }) =>
    resolvers.unshift({ value: { parameter: name, step: resolver, type }, position }),
  );
}

/** Says which errors a filter class takes, subclasses included. With none named, it takes all. */
export function Catch(...errorClasses: { readonly prototype: object }[]): ClassDecorator {
  const position = callerOf(Catch);
  return declareInjectable(position, (declaration) => {
    declaration.catches = { value: [...errorClasses, ...(declaration.catches?.value ?? [])], position };
  });
}
