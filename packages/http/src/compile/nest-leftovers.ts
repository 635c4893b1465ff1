// Finds what NestJS's decorators have left on a controller. They write reflect-metadata under fixed keys, on the class
// or on the method's function.
import {
  describeValue,
  lineage,
  nestProblems,
  nestWarnings,
  type AbstractClass,
  type Class,
  type Finding,
  type Place,
  type ProblemReport,
} from '@tramline/core';
import type { ChainPlan, StepPlan } from './plan';

const useOurs = (name: string): string => `Import ${name} from 'tramline'.`;

/** By key: the decorator that wrote it, and what to write in its place. */
const DECORATORS = new Map<unknown, readonly [name: string, fix: string]>([
  ['__interceptors__', ['UseInterceptors', `${useOurs('UseInterceptors')} For a file, @UploadedFile(name) is enough.`]],
  ['__exceptionFilters__', ['UseFilters', useOurs('UseFilters')]],
  ['__pipes__', ['UsePipes', "Validation is always on. Give a pipe of your own as a parameter's type."]],
  ['__httpCode__', ['HttpCode', useOurs('HttpCode')]],
  ['__headers__', ['Header', useOurs('Header')]],
  ['__redirect__', ['Redirect', 'Return redirect(url).']],
  ['__renderTemplate__', ['Render', 'Return view(name, data).']],
  ['__sse__', ['Sse', 'Use @Get(), and return sse(events).']],
  ['__version__', ['Version', 'Use a group for each version, or @When.']],
  ['host', ['Controller({ host })', 'Use @When((ctx) => ctx.req.hostname === …).']],
]);

/** Keys that are reported elsewhere or mean nothing alone, and those of other libraries, which have a namespace. */
const OTHER_KEYS = /^(__\w+__|path|method)$|^[a-z_-]+[:/]/;

/** Under `tramline/nest` these take effect, as do guards and `@SetMetadata`, or the adapter reports them. */
const ADAPTER_KEYS: readonly unknown[] = [
  '__interceptors__',
  '__exceptionFilters__',
  '__pipes__',
  '__version__',
  'host',
];

/** In the order of Nest's `RequestMethod` and `RouteParamtypes`. */
const VERBS = ['Get', 'Post', 'Put', 'Delete', 'Patch', 'All', 'Options', 'Head'];
const PARAMETERS = [
  'Req',
  'Res',
  '',
  'Body',
  'Query',
  'Param',
  'Headers',
  '',
  'UploadedFile',
  'UploadedFiles',
  '',
  'Ip',
  'RawBody',
];

/** The finding for a class that has Nest's `@Controller()`. */
export function nestController(type: unknown): [what: string, fix: string] | undefined {
  if (typeof type !== 'function' || !Reflect.hasOwnMetadata('__controller__', type)) return undefined;
  return [`The @Controller() on ${type.name}`, `${useOurs('Controller')} Its other decorators come from there too.`];
}

/** Warns of the methods that have only Nest's `@Get()`, `@Post()` and so on. They are not routes. */
export function checkNestVerbs(
  type: Class,
  routed: ReadonlySet<string | symbol>,
  { position }: Place,
  report: ProblemReport,
): void {
  for (const { name: className, prototype } of lineage(type)) {
    for (const method of Object.getOwnPropertyNames(prototype)) {
      const handler = routed.has(method) || method === 'constructor' ? undefined : functionOf(prototype, method);
      const verb: unknown = handler && Reflect.getOwnMetadata('method', handler);
      if (typeof verb !== 'number') continue;
      const name = VERBS[verb];
      const fix = name ? useOurs(name) : 'Use route(verb, path, handler).';
      report.warn(nestWarnings.NEST_LEFTOVER(`This @${name ?? 'RequestMapping'}()`, fix), {
        where: `${className}.${method}`,
        position,
      });
    }
  }
}

/** Reports Nest's decorators on one route's method, or on its class if `method` is undefined. */
export function checkNestDecorators(
  type: Class,
  method: string | symbol | undefined,
  { guards, injector }: Pick<ChainPlan, 'guards' | 'injector'>,
  place: Place,
  report: ProblemReport,
): void {
  for (const each of lineage(type)) {
    const target = method === undefined ? each : functionOf(each.prototype as object, method);
    for (const key of target ? Reflect.getOwnMetadataKeys(target) : []) {
      if (injector.isHosted && isForAdapter(key)) continue;
      const value: unknown = Reflect.getOwnMetadata(key, target!);
      const problem = problemOf(key, value, guards);
      const warning = value === undefined ? undefined : warningOf(key);
      if (problem) report.add(problem, place);
      else if (warning) report.warn(warning, place);
    }
  }
}

/** The finding for a parameter that has one of Nest's decorators. */
export function nestParameter(
  controller: AbstractClass,
  method: string | symbol,
  index: number,
): [what: string, fix: string] | undefined {
  const recorded = (Reflect.getMetadata('__routeArguments__', controller, method) ?? {}) as Record<
    string,
    { index: number }
  >;
  const key = Object.keys(recorded).find((each) => recorded[each]!.index === index);
  if (key === undefined) return undefined;
  const name = PARAMETERS[Number(key.split(':', 1)[0])];
  return name
    ? [`This @${name}()`, useOurs(name)]
    : ["This parameter's decorator", `Make a second one with createParamDecorator from 'tramline', or take @Ctx().`];
}

function isForAdapter(key: unknown): boolean {
  return ADAPTER_KEYS.includes(key) || (key !== 'class_serializer:options' && !DECORATORS.has(key));
}

function problemOf(key: unknown, value: unknown, guards: readonly StepPlan[]): Finding | undefined {
  if (key === 'class_serializer:options') {
    return nestProblems.NEST_DECORATOR(
      '@SerializeOptions()',
      'Put @Exclude() and @Expose() on the class of the result, and return its instances.',
    );
  }
  if (key !== '__guards__' || !Array.isArray(value)) return undefined;
  // A shared decorator may give one guard to both frameworks while an app is being moved.
  const skipped = value.filter((guard) => !guards.some(({ source }) => source === guard));
  if (skipped.length === 0) return undefined;
  const fix = `${useOurs('UseGuards')} Look in shared decorators too. Without the guard, everyone would be let in.`;
  return nestProblems.NEST_DECORATOR(`@UseGuards(${skipped.map(describeValue).join(', ')})`, fix);
}

function warningOf(key: unknown): Finding | undefined {
  const [name, fix] = DECORATORS.get(key) ?? [];
  if (name && fix) return nestWarnings.NEST_LEFTOVER(`This @${name}${name.endsWith(')') ? '' : '()'}`, fix);
  if (typeof key !== 'string' || OTHER_KEYS.test(key)) return undefined;
  return nestWarnings.NEST_LEFTOVER(
    `@SetMetadata('${key}')`,
    'Make the decorator with createMetadata, and read it with ctx.route.meta().',
  );
}

export function functionOf(prototype: object, method: string | symbol): object | undefined {
  const value: unknown = Object.getOwnPropertyDescriptor(prototype, method)?.value;
  return typeof value === 'function' ? value : undefined;
}
