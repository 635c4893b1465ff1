import { describeValue, type Injector } from '@tramline/core';
import { planValidated, type ParameterSite } from '../compile/input/plan-validated';
import type { GroupSelection } from '../decorators/parameters';
import type { ValueType } from '../decorators/value-types';
import { inputProblems } from '../errors/problems/input-problems';

type Site = Pick<ParameterSite, 'report' | 'place' | 'settings'> & { readonly injector: Injector };

/** Plans a type as `@Body(type)` would, for a value that comes from no request. Mistakes go to the site's report. */
export function planValue(type: ValueType, options: GroupSelection, site: Site): ReturnType<typeof planValidated> {
  const { report, place, injector } = site;
  // For these two, the planner would give advice on how to write @Body.
  if (type === undefined || typeof type === 'string') {
    const reason = type === undefined ? 'an import cycle may have left it undefined' : 'it is a string';
    const fix = 'Give compile() a type or a schema, as in compile(TheDto).';
    return void report.add({ ...inputProblems.BAD_TYPE(describeValue(type), reason), fix }, place);
  }
  // A body has nothing to do with a route's path or method, which the rest of a site describes.
  const whole = { ...site, injector: injector.afterBoot(report), declared: { type } } as ParameterSite;
  return planValidated('body', [type, options], whole);
}
