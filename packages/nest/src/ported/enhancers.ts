import type { Type, ValidationPipe } from '@nestjs/common';
import type { HttpRequest, Route } from '@tramline/http';
import type { NestApp, Wrapper } from '../nest-internals';
import { common } from '../peers';
import { ValidationPipe as CompiledPipe } from '../validation/validation-pipe';
import type { NestContainer } from './nest-container';
import { listedOn } from './route-metadata';

/** Gives a guard, an interceptor or a filter for a request, or a promise of it. */
export type Source = (req: HttpRequest) => unknown;

/** What Nest would run on a route, each list in Nest's order: the global ones, the class's, the method's. */
export interface Enhancers {
  readonly guards: readonly Source[];
  readonly interceptors: readonly Source[];
  /** Without the global singletons, which Nest's handler of exceptions has already. */
  readonly filters: readonly Source[];
  /** Tramline's validation takes its place, and it still words the errors. */
  readonly validationPipe: ValidationPipe | undefined;
}

export function enhancersOf(route: Route, { config }: NestApp, container: NestContainer): Enhancers {
  const scoped =
    (wrapper: unknown): Source =>
    (req) =>
      container.instanceFor(wrapper as Wrapper, req);
  const sources = (shared: readonly unknown[], perRequest: readonly unknown[], key: string, kind: string): Source[] => [
    ...shared.map((instance) => () => instance),
    ...perRequest.map(scoped),
    ...listedOn(route, key).map((each) =>
      typeof each === 'function' ? scoped(container.enhancer(each as Type, kind, route)) : () => each,
    ),
  ];
  const pipes = [...config.getGlobalPipes(), ...listedOn(route, '__pipes__')];
  return {
    guards: sources(config.getGlobalGuards(), config.getGlobalRequestGuards(), '__guards__', 'guard'),
    interceptors: sources(
      config.getGlobalInterceptors(),
      config.getGlobalRequestInterceptors(),
      '__interceptors__',
      'interceptor',
    ),
    filters: sources([], config.getGlobalRequestFilters(), '__exceptionFilters__', 'filter'),
    validationPipe: pipes.map(asValidationPipe).findLast(Boolean),
  };
}

/** Undefined for any other pipe, and for a subclass that does more than set options. */
export function asValidationPipe(pipe: unknown): ValidationPipe | undefined {
  const plain = [common.ValidationPipe, CompiledPipe];
  if (plain.includes(pipe as never)) return new common.ValidationPipe();
  if (!(pipe instanceof common.ValidationPipe)) return undefined;
  const { transform, validate } = pipe as never;
  const isPlain = plain.some(
    ({ prototype }) => prototype.transform === transform && prototype['validate'] === validate,
  );
  return isPlain ? pipe : undefined;
}
