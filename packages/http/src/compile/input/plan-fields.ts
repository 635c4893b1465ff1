import { describeValue, type Class, type Place } from '@tramline/core';
import { inputProblems, inputWarnings } from '../../errors/problems/input-problems';
import { PLAIN_TO_CLASS, hasRules, rulesOf, transformedProperties } from '../../libraries/library-internals';
import { declarationsOf } from './declarations';
import type { DtoPlanner } from './dto-planner';
import { exposureOf, inputTransformsOf } from './exposure';
import { groupsOfRules, selectRules } from './groups';
import { decoratedStatics } from './ignored-declarations';
import { checkInheritedDefault, parentSampleOf } from './inherited-defaults';
import { mergeRules } from './inherited-rules';
import { planField, type FieldSite } from './plan-field';
import type { DtoPlan, FieldPlan } from './value-plan';

/** A plan whose lists are still being filled. */
export interface DtoDraft extends DtoPlan {
  readonly fields: FieldPlan[];
  readonly namedGroups: string[];
  readonly stripped: string[];
}

type Property = Pick<FieldSite, 'dtoClass' | 'property' | 'sample' | 'declared' | 'needsRule' | 'isDerived'>;

/** Stands for the class of a field that comes from none. */
class Undecorated {}

/** Finds the properties of a DTO, and adds the plan of each. */
export function planFields(dto: DtoDraft, planner: DtoPlanner, usedAt: Place): void {
  const { type, shape, fields } = dto;
  const { report } = planner;
  const placeOf = (member: string): Place => ({ where: `${dto.name}.${member}`, position: usedAt.position });
  if (shape?.indexes?.length) {
    const fix = 'Put the free keys in a field of their own, as a Record.';
    report.warn(inputWarnings.IGNORED_DECLARATION('The index signature', "it stands beside a class's fields", fix), {
      ...usedAt,
      where: dto.name,
    });
  }
  if (type === Object) {
    for (const declared of shape!.fields) {
      const dtoClass = (declared.from ?? Undecorated) as Class;
      const property = { dtoClass, property: declared.name, sample: {}, declared, needsRule: false, isDerived: true };
      addField(dto, property, planner, placeOf(declared.name));
      const isOpen = fields.at(-1)?.declared === declared && declarationsOf(dtoClass, declared.name).length === 0;
      if (isOpen && hasRules(dtoClass))
        report.warn(inputWarnings.OPEN_FIELD(`${dtoClass.name}.${declared.name}`), usedAt);
    }
    return;
  }

  const ruled = rulesOf(type).map((rule) => rule.propertyName);
  if (ruled.length === 0 && !shape && planner.purpose === 'input') {
    return report.add(inputProblems.DTO_WITHOUT_RULES(type.name), usedAt);
  }
  for (const member of decoratedStatics(type)) report.warn(inputWarnings.STATIC_RULE(), placeOf(member));

  const sample = sampleOf(type, planner, usedAt);
  const typed = new Map(shape?.fields.map((field) => [field.name, field]));
  const needsRule = ruled.length > 0;
  const seen = shape && !needsRule ? [] : [...ruled, ...Object.keys(sample), ...transformedProperties(type)];
  for (const property of new Set([...seen, ...typed.keys()])) {
    const declared = typed.get(property);
    addField(
      dto,
      { dtoClass: type, property, sample, declared, needsRule, isDerived: false },
      planner,
      placeOf(property),
    );
  }
  const parentSample = planner.purpose === 'input' ? parentSampleOf(type) : undefined;
  for (const field of parentSample ? fields : []) {
    const finding = checkInheritedDefault(field, type, parentSample!);
    if (finding) report.warn(finding, placeOf(field.property));
  }
}

function addField(dto: DtoDraft, found: Property, planner: DtoPlanner, place: Place): void {
  const { dtoClass, property, sample } = found;
  const written = declarationsOf(dtoClass, property);
  const declarations = selectRules(written, planner.groups);
  const initial: unknown = Object.getOwnPropertyDescriptor(sample, property)?.value;
  const metadata = mergeRules(declarations, initial !== undefined, (finding) => planner.report.warn(finding, place));
  const isDeselected = written.length > 0 && declarations.length === 0;
  const field = planField({ ...found, planner, metadata, written, declarations, isDeselected, place });

  if (written.length > 0 || !found.needsRule)
    dto.namedGroups.push(...groupsOfRules(written), ...transformerGroups(dtoClass, property));
  if (field) dto.fields.push(field);
  else if (written.length > 0 || planner.isLate) dto.stripped.push(property);
}

/** A new instance shows the defaults, and the fields that have no decorator. */
function sampleOf(type: Class, { report }: DtoPlanner, usedAt: Place): object {
  try {
    return new type();
  } catch (error) {
    const reason = (error as Partial<Error> | undefined)?.message ?? describeValue(error);
    report.add(inputProblems.DTO_NOT_CONSTRUCTIBLE(type.name, reason), usedAt);
    return {};
  }
}

function transformerGroups(type: Class, property: string): string[] {
  const { exposed } = exposureOf(type, property, PLAIN_TO_CLASS, undefined);
  const transforms = inputTransformsOf(type, property).map(({ options }) => options);
  return [exposed, ...transforms].flatMap((options) => options?.groups ?? []);
}
