import { defineApp, Int, plugin, Validator } from 'tramline';
import type {
  FilterFunction,
  FinalizerFunction,
  GuardFunction,
  InterceptorFunction,
  MiddlewareFunction,
  ResolverFunction,
} from 'tramline';

const middleware: MiddlewareFunction = (req, res, next) => (res.set('X-Path', req.path), next());
const guard: GuardFunction = (ctx) => ctx.route.path === '/';
const resolver: ResolverFunction = (text, ctx) => text.concat(ctx.id);
const interceptor: InterceptorFunction = async (_ctx, next) => ({ data: await next() });
const filter: FilterFunction = (error, ctx) => [error, ctx.route?.path];
const finalizer: FinalizerFunction = (_ctx, outcome) => outcome.status.toFixed();

const steps = {
  middleware: [middleware],
  guards: [guard],
  params: { id: resolver },
  interceptors: [interceptor],
  filters: [filter],
  finalizers: [finalizer],
};
defineApp({ ...steps, plugins: [plugin({ name: 'all', ...steps })] });

declare const validator: Validator;
declare class Order {
  total: number;
}
export const order: Promise<Order> = validator.compile(Order)({});
export const counts: Promise<number[]> = validator.compile([Int])([]);
