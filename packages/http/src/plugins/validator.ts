import { BootError, callerOf, formatProblem, Pending, ProblemReport, RequestScope } from '@tramline/core';
import { subjectOf } from '../binding/binders';
import { Inspection } from '../binding/validation/inspection';
import { compileReader } from '../binding/validation/read-value';
import { groupsNamedIn } from '../compile/input/dto-graph';
import type { GroupSelection } from '../decorators/parameters';
import type { ValueOf, ValueType } from '../decorators/value-types';
import { planValue } from './plan-value';
import type { PluginHost } from './plugin-host';

interface CompileOptions extends GroupSelection {
  /** `text` converts strings as in a query, such as `'8'` to a number. Default: `json`, as in a body. */
  readonly format?: 'json' | 'text';
  /** What to do with the fields that the type does not have. Default: the app's `validation.unknown`. */
  readonly unknown?: 'strip' | 'reject';
}

/**
 * Inject it to check values that come from elsewhere than a request, such as the messages of a queue.
 *
 * @example
 * const readOrder = (validator: Validator, text: string) => validator.compile(NewOrder)(JSON.parse(text));
 */
export abstract class Validator {
  /**
   * The conversion and checks of `@Body(type)`, as a function. That resolves to what a handler would get, or rejects
   * with a `ValidationError`. A mistake in the type is thrown here, as a `BootError`.
   */
  abstract compile<const Type extends ValueType>(
    type: Type,
    options?: CompileOptions,
  ): (value: unknown) => Promise<ValueOf<Type>>;
}

export class AppValidator extends Validator {
  readonly #host: PluginHost;

  constructor(host: PluginHost) {
    super();
    this.#host = host;
  }

  compile<const Type extends ValueType>(
    type: Type,
    { format = 'json', unknown, ...options }: CompileOptions = {},
  ): (value: unknown) => Promise<ValueOf<Type>> {
    const host = this.#host;
    const { settings, container, logger } = host.runtime;
    const report = new ProblemReport();
    const place = { where: 'Validator.compile()', position: callerOf(AppValidator.prototype.compile) };
    const plan = planValue(type, options, { report, place, settings, injector: host.injector });
    if (!plan || report.problems.length > 0) throw new BootError(report.problems);
    for (const warning of report.warnings) {
      const fix = warning.code === 'GROUPS_NOT_SELECTED' ? selectGroupsFix(groupsNamedIn(plan.value)) : warning.fix;
      logger.warn({ code: warning.code }, formatProblem({ ...warning, fix }));
    }

    // A constraint is made on first use, because it may depend on the provider that is calling this.
    const subject = subjectOf(
      plan,
      { ...settings, unknownFields: unknown ?? settings.unknownFields },
      (provider) =>
        ({ scope }) =>
          container.factory(provider)(scope),
    );
    const read = compileReader(plan, format, subject);
    const check = async (sent: unknown, scope: RequestScope): Promise<ValueOf<Type>> => {
      const inspection = new Inspection(undefined, { scope });
      let value: unknown;
      try {
        value = read(sent, inspection);
      } catch (error) {
        inspection.fault(error);
      }
      await Promise.all(inspection.waiting ?? []);
      inspection.conclude();
      return (await Pending.boxed(value))[0] as ValueOf<Type>;
    };
    return (value) =>
      plan.providers.size > 0 ? host.inOwnScope((scope) => check(value, scope)) : check(value, NO_SCOPE);
  }
}

function selectGroupsFix([group]: readonly string[]): string {
  return `Select them, as in compile(TheDto, { groups: ['${group}'] }). With { groups: [] }, only decorators without groups apply.`;
}

/** For a type that has no pipes or constraint classes to make. */
const NO_SCOPE = new RequestScope();
