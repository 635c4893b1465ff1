import { ProblemReport, type Class, type Place } from '@tramline/core';
import { hasRules, rulesOf } from '../../libraries/library-internals';
import type { Shape, ShapeOf } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';
import { reachableDtos } from './dto-graph';
import type { Groups } from './groups';
import { planFields, type DtoDraft } from './plan-fields';
import type { DtoPlan } from './value-plan';

type ObjectShape = ShapeOf<'object'>;

const NOWHERE: Place = { where: 'a request', position: undefined };

/** Plans each DTO once for each selection of groups, however many routes take it. */
export class DtoPlanner {
  static readonly #byReport = new WeakMap<ProblemReport, Map<string, DtoPlanner>>();
  readonly #plans = new Map<Class | Shape, DtoPlan>();
  #late: DtoPlanner | undefined;
  #survey: DtoPlanner | undefined;

  /** The planner for the boot, or the update of the app, that this report belongs to. */
  static of(report: ProblemReport, groups?: Groups, types?: TypeTable): DtoPlanner {
    let planners = this.#byReport.get(report);
    if (!planners) this.#byReport.set(report, (planners = new Map()));
    const selected = groups && [...new Set(groups)].sort();
    const key = selected ? JSON.stringify(selected) : '';
    if (!planners.has(key)) planners.set(key, new DtoPlanner(report, 'input', selected, types));
    return planners.get(key)!;
  }

  constructor(
    readonly report: ProblemReport,
    /** A description also includes the fields that have no rules. */
    readonly purpose: 'input' | 'description',
    readonly groups: Groups = undefined,
    readonly types: TypeTable | undefined = undefined,
    /** Whether it plans classes that are not known until a request. Its report is never read. */
    readonly isLate = false,
  ) {}

  /**
   * Problems are reported at the position of `usedAt`, because class-validator's decorators record no position. A
   * generic class has a `shape`, and so a plan, for each type argument.
   */
  plan(type: Class, usedAt: Place, shape = this.#shapeOf(type)): DtoPlan {
    const known = this.#plans.get(shape ?? type);
    if (known) return known;
    // If the groups make no difference to a class, it keeps one plan, and so one name in the OpenAPI document.
    if (this.groups && this.purpose === 'input' && !this.isLate && !this.#dependsOnGroups(type, shape)) {
      return DtoPlanner.of(this.report, undefined, this.types).plan(type, usedAt, shape);
    }
    const name = shape?.name ?? type.name;
    const dto: DtoDraft = {
      type,
      name,
      shape,
      fields: [],
      groups: this.groups,
      namedGroups: [],
      stripped: [],
      planLate: this.planLate,
    };
    // The plan is stored before its fields are planned, so that a DTO can contain itself.
    this.#plans.set(shape ?? type, dto);
    planFields(dto, this, usedAt);
    return dto;
  }

  #shapeOf(type: Class): ObjectShape | undefined {
    const instance = this.types?.instanceOf(type);
    const shape = instance?.kind === 'toJson' ? instance.own : instance;
    return shape?.kind === 'object' ? shape : undefined;
  }

  /** Plans a class that first appears during a request. Undefined if it has no rules. */
  readonly planLate = (type: Class): DtoPlan | undefined => {
    const planner = this.isLate
      ? this
      : (this.#late ??= new DtoPlanner(new ProblemReport(), 'input', this.groups, this.types, true));
    return (
      planner.#plans.get(type) ?? (hasRules(type) || this.#shapeOf(type) ? planner.plan(type, NOWHERE) : undefined)
    );
  };

  #dependsOnGroups(type: Class, shape: ObjectShape | undefined): boolean {
    const dto = (this.#survey ??= new DtoPlanner(new ProblemReport(), 'input', undefined, this.types)).plan(
      type,
      NOWHERE,
      shape,
    );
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
}

/** The plan of any class, such as a response's, with every visible field. It needs no rules, and reports nothing. */
export function describeDto(type: Class): DtoPlan {
  return new DtoPlanner(new ProblemReport(), 'description').plan(type, { where: type.name, position: undefined });
}
