import type { ClassSerializerContextOptions, ValidationPipe } from '@nestjs/common';
import type { AppOptions, Route } from '@tramline/http';
import type { NestApp } from '../nest-internals';
import { common } from '../peers';
import { asValidationPipe } from './enhancers';
import { nameOfRoute, nameOfToken, type Problems } from './problems';
import { listedOn, valueOn } from './route-metadata';

/** The options of a `ValidationPipe` that choose rules or fields. Tramline's validation would not follow them. */
const VALIDATOR_OPTIONS = [
  'groups',
  'strictGroups',
  'skipMissingProperties',
  'skipNullProperties',
  'skipUndefinedProperties',
];
const TRANSFORM_OPTIONS = ['excludeExtraneousValues', 'excludePrefixes', 'groups', 'version', 'ignoreDecorators'];

const DECLARE_IT =
  'write @Body(TheDto, { groups }) for groups, PartialType() for fields that may be missing, and no field that a client must not set.';

/** Reports what Nest would do on the routes, and the bridge cannot. */
export function checkCarriedOver(
  routes: readonly Route[],
  app: NestApp,
  options: AppOptions,
  problems: Problems,
): void {
  if (routes.length > 0) checkGlobalPipes(app, problems);
  for (const route of routes) checkRoute(route, app, options, problems);
}

function checkRoute(route: Route, app: NestApp, options: AppOptions, problems: Problems): void {
  checkOwnPipes(route, options, problems);
  for (const interceptor of [...app.config.getGlobalInterceptors(), ...listedOn(route, '__interceptors__')])
    checkInterceptor(interceptor, route, problems);
  if (valueOn(route, 'host')) {
    const fix = "Remove Nest's @Controller(), and use @When((ctx) => ctx.req.hostname === …).";
    problems.add(route.controller!.name, 'Its routes would answer for every host.', fix);
  }
}

export function rejectsUnknown(pipe: object): boolean {
  const { whitelist, forbidNonWhitelisted } = Object(Reflect.get(pipe, 'validatorOptions'));
  return Boolean(whitelist && forbidNonWhitelisted);
}

function checkGlobalPipes({ config }: NestApp, problems: Problems): void {
  const move = "Put it on Nest's controllers with @UsePipes().";
  for (const given of [...config.getGlobalPipes(), ...config.getGlobalRequestPipes().map(({ metatype }) => metatype)]) {
    const pipe = asValidationPipe(given);
    const lost = pipe ? lostOptionsOf(pipe) : [];
    if (!pipe) {
      const message = 'This global pipe would not run on the parameters of Tramline controllers.';
      problems.add(nameOf(given), message, `${move} In a Tramline controller, give a pipe as a parameter's type.`);
    } else if (lost.length > 0) {
      const message = `Tramline controllers would be validated without this global pipe's ${lost.join(' and ')}.`;
      problems.add(nameOf(given), message, `${move} In a Tramline controller, ${DECLARE_IT}`);
    }
  }
}

function checkOwnPipes(route: Route, { validation }: AppOptions, problems: Problems): void {
  const report = (message: string, fix: string): void => problems.add(nameOfRoute(route), message, fix);
  for (const given of listedOn(route, '__pipes__')) {
    const pipe = asValidationPipe(given);
    if (!pipe) {
      const fix = "Give a pipe of Tramline's as the parameter's type, and remove @UsePipes().";
      report(`@UsePipes(${nameOf(given)}) would not run on a Tramline route.`, fix);
      continue;
    }
    const lost = lostOptionsOf(pipe);
    if (lost.length > 0)
      report(
        `It would be validated without its pipe's ${lost.join(' and ')}.`,
        `Remove @UsePipes(), and ${DECLARE_IT}`,
      );
    if (rejectsUnknown(pipe) && validation?.unknown !== 'reject') {
      const fix = "Give the adapter validation: { unknown: 'reject' }, or remove the option to have them stripped.";
      report("It would take unknown fields, in spite of its pipe's forbidNonWhitelisted.", fix);
    }
  }
}

function lostOptionsOf(pipe: ValidationPipe): string[] {
  const [validatorOptions, transformOptions] = [pipe['validatorOptions'], pipe['transformOptions']];
  const setIn = (options: unknown, names: readonly string[]): string[] =>
    names.filter((name) => isSet(Reflect.get(Object(options), name)));
  return [
    ...setIn(validatorOptions, VALIDATOR_OPTIONS),
    ...setIn(transformOptions, TRANSFORM_OPTIONS).map((name) => `transformOptions.${name}`),
    ...(transformOptions?.strategy === 'excludeAll' ? ['transformOptions.strategy'] : []),
    ...(pipe['expectedType'] ? ['expectedType'] : []),
  ];
}

function checkInterceptor(interceptor: unknown, route: Route, problems: Problems): void {
  if (interceptor instanceof common.ClassSerializerInterceptor && choosesFields(interceptor['defaultOptions'])) {
    problems.add(
      nameOf(interceptor),
      'Its options would hide no field of what a Tramline controller returns, and show none.',
      "Put it on Nest's controllers with @UseInterceptors(). Put @Exclude() on the classes that Tramline's return.",
    );
  }
  const injected = typeof interceptor === 'function' && Reflect.getMetadata('self:paramtypes', interceptor);
  if (((injected || []) as { param: unknown }[]).some(({ param }) => param === 'MULTER_MODULE_OPTIONS')) {
    problems.add(
      nameOfRoute(route),
      "Nest's interceptor for files would read the same body as Tramline.",
      "Remove it. @UploadedFile(name, { maxSize, types }) from 'tramline' reads the file by itself.",
    );
  }
}

function choosesFields(options: ClassSerializerContextOptions = {}): boolean {
  const { strategy, excludeExtraneousValues, excludePrefixes, groups, version, type } = options;
  return strategy === 'excludeAll' || [excludeExtraneousValues, excludePrefixes, groups, version, type].some(isSet);
}

function isSet(option: unknown): boolean {
  return Array.isArray(option) ? option.length > 0 : Boolean(option);
}

function nameOf(enhancer: unknown): string {
  return nameOfToken(typeof enhancer === 'function' ? enhancer : (enhancer as object).constructor);
}
