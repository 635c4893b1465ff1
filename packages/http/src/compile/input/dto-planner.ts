import { ProblemReport, describeValue, type Class, type Place } from '@tramline/core';
import { inputProblems, inputWarnings } from '../../errors/problems/input-problems';
import { PLAIN_TO_CLASS, hasRules, rulesOf, transformedProperties } from '../../libraries/library-internals';
import { declarationsOf } from './declarations';
import { reachableDtos } from './dto-graph';
import { exposureOf, inputTransformsOf } from './exposure';
import { groupsOfRules, selectRules, type Groups } from './groups';
import { decoratedStatics } from './ignored-declarations';
import { checkInheritedDefault, parentSampleOf } from './inherited-defaults';
import { mergeRules } from './inherited-rules';
import { planField } from './plan-field';
import type { DtoPlan, FieldPlan } from './value-plan';

const NOWHERE: Place = { where: 'a request', position: undefined };

/** Plans each DTO once for each selection of groups, however many routes take it. */
export class DtoPlanner {
  static readonly #byReport = new WeakMap<ProblemReport, Map<string, DtoPlanner>>();
  readonly #plans = new Map<Class, DtoPlan>();
  #late: DtoPlanner | undefined;
  #survey: DtoPlanner | undefined;

  /** The planner for the boot, or the update of the app, that this report belongs to. */
  static of(report: ProblemReport, groups?: Groups): DtoPlanner {
    let planners = this.#byReport.get(report);
    if (!planners) this.#byReport.set(report, (planners = new Map()));
    const selected = groups && [...new Set(groups)].sort();
    const key = selected ? JSON.stringify(selected) : '';
    if (!planners.has(key)) planners.set(key, new DtoPlanner(report, 'input', selected));
    return planners.get(key)!;
  }

  constructor(
    readonly report: ProblemReport,
    /** A description also includes the fields that have no rules. */
    readonly purpose: 'input' | 'description',
    readonly groups: Groups = undefined,
    /** Whether it plans classes that are not known until a request. Its report is never read. */
    readonly isLate = false,
  ) {}

  /** Problems are reported at the position of `usedAt`, because class-validator's decorators record no position. */
  plan(type: Class, usedAt: Place): DtoPlan {
    const known = this.#plans.get(type);
    if (known) return known;
    // If the groups make no difference to a class, it keeps one plan, and so one name in the OpenAPI document.
    if (this.groups && this.purpose === 'input' && !this.isLate && !this.#dependsOnGroups(type)) {
      return DtoPlanner.of(this.report).plan(type, usedAt);
    }
    const fields: FieldPlan[] = [];
    const namedGroups: string[] = [];
    const stripped: string[] = [];
    const dto = { type, name: type.name, fields, groups: this.groups, namedGroups, stripped, planLate: this.planLate };
    // The plan is stored before its fields are planned, so that a DTO can contain itself.
    this.#plans.set(type, dto);

    const ruled = rulesOf(type).map((rule) => rule.propertyName);
    if (ruled.length === 0 && this.purpose === 'input') {
      this.report.add(inputProblems.DTO_WITHOUT_RULES(type.name), usedAt);
      return dto;
    }
    const placeOf = (member: string): Place => ({ where: `${type.name}.${member}`, position: usedAt.position });
    for (const member of decoratedStatics(type)) this.report.warn(inputWarnings.STATIC_RULE(), placeOf(member));

    const sample = this.#sample(type, usedAt);
    const parentSample = this.purpose === 'input' ? parentSampleOf(type) : undefined;
    for (const property of new Set([...ruled, ...Object.keys(sample), ...transformedProperties(type)])) {
      const place = placeOf(property);
      const written = declarationsOf(type, property);
      const declarations = selectRules(written, this.groups);
      const initial: unknown = Object.getOwnPropertyDescriptor(sample, property)?.value;
      const metadata = mergeRules(declarations, initial !== undefined, (finding) => this.report.warn(finding, place));
      const isDeselected = written.length > 0 && declarations.length === 0;
      const field = planField({
        planner: this,
        dtoClass: type,
        property,
        sample,
        metadata,
        declarations,
        isDeselected,
        place,
      });

      if (written.length > 0) namedGroups.push(...groupsOfRules(written), ...transformerGroups(type, property));
      if (field) fields.push(field);
      else if (written.length > 0 || this.isLate) stripped.push(property);
      const finding = field && parentSample && checkInheritedDefault(field, type, parentSample);
      if (finding) this.report.warn(finding, place);
    }
    return dto;
  }

  /** Plans a class that first appears during a request. Undefined if it has no rules. */
  readonly planLate = (type: Class): DtoPlan | undefined => {
    const planner = this.isLate
      ? this
      : (this.#late ??= new DtoPlanner(new ProblemReport(), 'input', this.groups, true));
    return planner.#plans.get(type) ?? (hasRules(type) ? planner.plan(type, NOWHERE) : undefined);
  };

  #dependsOnGroups(type: Class): boolean {
    const dto = (this.#survey ??= new DtoPlanner(new ProblemReport(), 'input')).plan(type, NOWHERE);
    return reachableDtos({ kind: 'dto', dto }).some(
      (each) =>
        each.namedGroups.length > 0 ||
        rulesOf(each.type).some(({ always }) => always === false) ||
        // A transform or a @Type function may bring any class.
        each.fields.some(
          ({ late, nested, transforms, held }) =>
            late || (transforms.length > 0 && (nested || held.kind === 'unchecked')),
        ),
    );
  }

  /** A new instance shows the defaults, and the fields that have no decorator. */
  #sample(type: Class, usedAt: Place): object {
    try {
      return new type();
    } catch (error) {
      const reason = (error as Partial<Error> | undefined)?.message ?? describeValue(error);
      this.report.add(inputProblems.DTO_NOT_CONSTRUCTIBLE(type.name, reason), usedAt);
      return {};
    }
  }
}

function transformerGroups(type: Class, property: string): string[] {
  const { exposed } = exposureOf(type, property, PLAIN_TO_CLASS, undefined);
  const transforms = inputTransformsOf(type, property).map(({ options }) => options);
  return [exposed, ...transforms].flatMap((options) => options?.groups ?? []);
}

/** The plan of any class, such as a response's, with every visible field. It needs no rules, and reports nothing. */
export function describeDto(type: Class): DtoPlan {
  return new DtoPlanner(new ProblemReport(), 'description').plan(type, { where: type.name, position: undefined });
}
