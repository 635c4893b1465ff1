import { ProblemReport } from '@tramline/core';
import type { AppPlan } from '../compile/plan';
import { SOCKET_VERB } from '../compile/socket-routes';
import { RouteTable } from './route-table';
import type { Entry } from './tree-nodes';

/** The table that upgrades are routed by. Their verb is GET, and yet they match sockets and nothing else. */
export class SocketTable extends RouteTable {
  constructor(plan: AppPlan) {
    // The app's own table has reported any conflict.
    super(plan, new ProblemReport());
  }

  override findIgnoringSealedGroups(_method: string, path: string, after: number): Entry | undefined {
    return super.findIgnoringSealedGroups(SOCKET_VERB, path, after);
  }

  /** An upgrade that no socket takes is a 404, and never a 405 or a 426. */
  override allowedMethods(): string[] {
    return [];
  }

  override hasSocketAt(): boolean {
    return false;
  }
}
