// Finds the decorators and options on a DTO that have no effect, because both libraries ignore them in that place.
import { lineage, type AbstractClass, type Finding } from '@tramline/core';
import { inputWarnings } from '../../errors/problems/input-problems';
import { PLAIN_TO_CLASS, transformerStorage } from '../../libraries/library-internals';
import {
  RuleType,
  decoratorName,
  isLibraryRule,
  ownRulesOf,
  type RuleMetadata,
} from '../../libraries/validator-internals';
import { declarersOf, type Declaration } from './declarations';
import { appliesTo, inputTransformsOf, classWithTypeHint, type Exposure } from './exposure';
import type { FieldSite } from './plan-field';
import type { FieldPlan } from './value-plan';

const { IGNORED_DECLARATION: ignored } = inputWarnings;
const OPTION_NAMES = ['each', 'message', 'groups', 'always', 'context', 'validateIf'];
/** Their first argument is a value of the user's, which may have any keys. */
const TAKES_VALUES = ['isEnum', 'equals', 'notEquals'];
const OBJECT_KINDS = ['dto', 'union', 'shape', 'unchecked'];

/** The libraries store a static member's decorators under `Function`, with only the member's name. */
export function decoratedStatics(type: AbstractClass): string[] {
  const { _typeMetadatas: types, _transformMetadatas: transforms } = transformerStorage();
  const names = [
    ...ownRulesOf(Function).map(({ propertyName }) => propertyName),
    ...[types, transforms].flatMap((table) => [...(table.get(Function)?.keys() ?? [])]),
  ];
  const declares = (declaringClass: AbstractClass, name: string): boolean =>
    Reflect.hasOwnMetadata('design:type', declaringClass, name) ||
    Object.getOwnPropertyDescriptor(declaringClass, name)?.enumerable === true;
  return [...new Set(names)].filter((name): name is string => lineage(type).some((each) => declares(each, name!)));
}

export function ignoredDeclarations(site: FieldSite, field: FieldPlan, input: Exposure, isMethod: boolean): Finding[] {
  const { dtoClass, property, metadata, declarations } = site;
  const findings = [...metadata.flatMap(ignoredOptions), ...declarations.flatMap(overruled)];

  const versioned = [input.exposed, ...inputTransformsOf(dtoClass, property).map(({ options }) => options)];
  if (versioned.some((options) => options?.since !== undefined || options?.until !== undefined)) {
    findings.push(
      ignored('since or until', 'a request has no version', 'Name groups instead, and select them on each route.'),
    );
  }
  if (isMethod) {
    findings.push(ignored('A rule on a method', 'it sees the function, and not its result', 'Make it a getter.'));
  }
  let item = field.held;
  while ('element' in item) item = item.element;
  if (field.nested && !OBJECT_KINDS.includes(item.kind)) {
    findings.push(ignored('@ValidateNested', 'the type is not a DTO', 'Remove it, or name the DTO in @Type.'));
  }
  if (isReopened(site, input)) {
    const fix = `Leave the field out with OmitType(${input.excludedBy!.name}, ['${property}']), and declare it anew.`;
    findings.push(
      ignored("The subclass's declaration", `${input.excludedBy!.name} excludes the field from input`, fix),
    );
  }
  if (field.held !== item && inheritsElementType(site)) {
    const reason = "the compiler does not record it, so the parent's @Type holds";
    findings.push(ignored("The subclass's element type", reason, 'Give the subclass a @Type of its own.'));
  }
  return findings;
}

function ignoredOptions(rule: RuleMetadata): Finding[] {
  const name = decoratorName(rule);
  const findings: Finding[] = [];
  if (rule.type === RuleType.condition && rule.each) {
    const fix = 'Remove it. To skip some elements, drop them in a @Transform.';
    findings.push(ignored(`The option each of ${name}`, 'the decorator is about the whole field', fix));
  }
  if (rule.validateIf && rule.type !== RuleType.constraint && rule.type !== RuleType.defined) {
    findings.push(ignored(`The option validateIf of ${name}`, 'only constraints have it', 'Use @ValidateIf.'));
  }
  const misplaced = isLibraryRule(rule) && !TAKES_VALUES.includes(rule.name!) && rule.constraints?.flatMap(optionsIn);
  if (misplaced && misplaced.length > 0) {
    const fix = `Give it as the last argument, as in ${name}(undefined, { ${misplaced[0]}: … }).`;
    findings.push(ignored(`The option ${misplaced[0]} of ${name}`, "it stands among the rule's own arguments", fix));
  }
  return findings;
}

function optionsIn(argument: unknown): string[] {
  return typeof argument === 'object' && argument ? OPTION_NAMES.filter((key) => Object.hasOwn(argument, key)) : [];
}

function overruled({ rules }: Declaration): Finding[] {
  const ungrouped = rules.filter(({ groups }) => !groups?.length).map(({ name }) => name);
  if (!ungrouped.includes('isDefined') || !ungrouped.includes('isOptional')) return [];
  return [ignored('@IsDefined', '@IsOptional switches it off', 'Keep one of the two.')];
}

/** Whether a subclass of the class that excludes the field declares it again, as if requests could set it. */
function isReopened({ dtoClass, property, declarations }: FieldSite, { excludedBy }: Exposure): boolean {
  if (!excludedBy) return false;
  const { _exposeMetadatas: exposes, _excludeMetadatas: excludes } = transformerStorage();
  const declarers = declarersOf(dtoClass, property);
  return declarers.slice(declarers.indexOf(excludedBy) + 1).some((each) => {
    const [expose, exclude] = [exposes, excludes].map((table) => table.get(each)?.get(property));
    if (exclude) return !appliesTo(exclude.options, PLAIN_TO_CLASS);
    return expose
      ? appliesTo(expose.options, PLAIN_TO_CLASS)
      : declarations.some(({ declaringClass }) => declaringClass === each);
  });
}

function inheritsElementType({ dtoClass, property, metadata }: FieldSite): boolean {
  const declarers: readonly object[] = declarersOf(dtoClass, property);
  const hintClass = classWithTypeHint(dtoClass, property);
  const nested = metadata.find(({ type }) => type === RuleType.nested);
  return Boolean(hintClass && nested) && declarers.indexOf(nested!.target) > declarers.indexOf(hintClass!);
}
