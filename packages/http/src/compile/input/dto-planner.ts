import { ProblemReport, describeValue, type Class, type Place } from '@tramline/core';
import { rulesOf, transformedProperties } from '../../decorators/library-internals';
import { inputProblems } from '../../errors/problems/input-problems';
import { planField } from './plan-field';
import type { DtoPlan, FieldPlan } from './value-plan';

/** Plans each DTO once, however many routes take it. */
export class DtoPlanner {
  static readonly #byReport = new WeakMap<ProblemReport, DtoPlanner>();
  readonly #plans = new Map<Class, DtoPlan>();

  /** The planner of the compilation that this report belongs to. */
  static of(report: ProblemReport): DtoPlanner {
    let planner = this.#byReport.get(report);
    if (!planner) this.#byReport.set(report, (planner = new DtoPlanner(report, 'input')));
    return planner;
  }

  constructor(
    readonly report: ProblemReport,
    /** A description takes in the fields that have no rules too. */
    readonly purpose: 'input' | 'description',
  ) {}

  /** `usedAt` lends its position to the problems: class-validator's decorators record none. */
  plan(type: Class, usedAt: Place): DtoPlan {
    const known = this.#plans.get(type);
    if (known) return known;
    const fields: FieldPlan[] = [];
    const dto = { type, name: type.name, fields };
    // Known before its fields are, so that it can hold itself.
    this.#plans.set(type, dto);

    const rules = rulesOf(type);
    if (rules.length === 0 && this.purpose === 'input') {
      this.report.add(inputProblems.DTO_WITHOUT_RULES(type.name), usedAt);
      return dto;
    }
    const sample = this.#sample(type, usedAt);
    const ruled = rules.map((rule) => rule.propertyName);
    for (const property of new Set([...ruled, ...Object.keys(sample), ...transformedProperties(type)])) {
      const field = planField({
        planner: this,
        owner: type,
        property,
        sample,
        metadata: rules.filter((rule) => rule.propertyName === property),
        place: { where: `${type.name}.${property}`, position: usedAt.position },
      });
      if (field) fields.push(field);
    }
    return dto;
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

/** The plan of any class, such as a response's, with every visible field. It needs no rules, and reports nothing. */
export function describeDto(type: Class): DtoPlan {
  return new DtoPlanner(new ProblemReport(), 'description').plan(type, { where: type.name, position: undefined });
}
