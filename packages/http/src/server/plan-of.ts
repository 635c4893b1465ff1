import type { ActiveRequest } from '../chain/stage';
import type { AppPlan } from '../compile/plan';
import type { Context } from '../contracts/context';

/** The plan of the table that a request runs on. After `app.update` it is another object. */
export function planOf(ctx: Context): AppPlan {
  return (ctx as ActiveRequest).routing.table.plan;
}
