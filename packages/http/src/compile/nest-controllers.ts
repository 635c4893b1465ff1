// Finds Tramline's decorators on the controllers that NestJS serves. An editor offers both imports of a name such as
// `UseGuards`, and a shared decorator that was rewritten for one ported controller is on all the others too.
import { describeValue, lineage, type AbstractClass, type ProblemReport, type SourcePosition } from '@tramline/core';
import { declarations, type Declaration, type Written } from '../decorators/declaration';
import { pluginOfMarker } from '../decorators/metadata';
import { parameterRecords } from '../decorators/parameter-records';
import { routingProblems } from '../errors/problems/routing-problems';
import { flatten } from './levels';
import { functionOf, nestParameter } from './nest-leftovers';
import { controllerDeclaration } from './plan-controller';

type Member = string | symbol | undefined;
type Ignored = readonly [what: string, position: SourcePosition | undefined];

/** By field of a declaration: the decorator that writes it, and the key that Nest's own writes. */
const DECORATORS = {
  routes: ['The verb', 'method'],
  middleware: ['@UseMiddleware()'],
  resolvers: ['@ResolveParam()'],
  finalizers: ['@UseFinalizers()'],
  conditions: ['@When()'],
  headers: ['@Header()', '__headers__'],
  status: ['@HttpCode()', '__httpCode__'],
  timeout: ['@Timeout()'],
  body: ['@BodyOptions()'],
  returns: ['@Returns()'],
} satisfies Partial<Record<keyof Declaration, [name: string, nestKey?: string]>>;

const STEP_DECORATORS = [
  ['guards', 'UseGuards', '__guards__'],
  ['interceptors', 'UseInterceptors', '__interceptors__'],
  ['filters', 'UseFilters', '__exceptionFilters__'],
] as const;

/** A decorator counts as served if Nest's own is beside it, so that a shared one can apply both. */
export function checkNestController(controller: AbstractClass, report: ProblemReport): void {
  const ported = controllerDeclaration(controller);
  if (ported && !Reflect.hasMetadata('__controller__', controller)) {
    const { position } = ported;
    return report.add(routingProblems.LEFT_IN_NEST_MODULE(controller.name), { where: controller.name, position });
  }
  for (const type of lineage(controller)) {
    for (const member of new Set([undefined, ...declarations.methods(type), ...parameterRecords.methods(type)])) {
      const where = member === undefined ? type.name : `${type.name}.${String(member)}`;
      for (const [what, position] of [...ignoredOn(type, member), ...ignoredParameters(type, member)])
        report.add(routingProblems.SERVED_BY_NEST(what, controller.name), { where, position });
    }
  }
}

function* ignoredOn(type: AbstractClass, member: Member): Iterable<Ignored> {
  const declaration = declarations.read(type, member);
  if (!declaration) return;
  const target = member === undefined ? type : functionOf(type.prototype as object, member);
  const inNest = (key: unknown): unknown => (target ? Reflect.getOwnMetadata(key, target) : undefined);

  for (const [field, [name, nestKey]] of Object.entries<string[]>(DECORATORS)) {
    const [first] = flatten(declaration[field as keyof Declaration] ?? []) as Written[];
    if (first && inNest(nestKey) === undefined) yield [name!, first.position];
  }
  for (const [field, name, nestKey] of STEP_DECORATORS) {
    for (const { value, position } of declaration[field]) {
      const missing = flatten(value).filter((step) => !flatten(inNest(nestKey)).includes(step));
      if (missing.length > 0) yield [`@${name}(${missing.map(describeValue).join(', ')})`, position];
    }
  }
  for (const { value, position } of declaration.markers ?? []) {
    const { name } = value.marker as { name: string };
    // A plugin finds its markers on providers, whoever serves their routes.
    if (!pluginOfMarker(value.marker) && inNest(name) === undefined) yield [`The metadata "${name}"`, position];
  }
}

function ignoredParameters(type: AbstractClass, member: Member): Ignored[] {
  if (member === undefined) return [];
  return (parameterRecords.read(type, member) ?? [])
    .filter(({ index }) => !nestParameter(type, member, index))
    .map(({ index, position }) => [`The decorator of parameter ${index + 1}`, position]);
}
