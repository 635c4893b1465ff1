import type { Chains } from '../chain/chain';
import type { Stage } from '../chain/stage';
import type { HttpRequest } from '../express/http-request';
import type { HttpResponse } from '../express/http-response';
import type { RouteTable } from '../routing/route-table';
import { REQUEST_LINK } from '../state/request-link';
import { Exchange } from './exchange';
import type { Host, RoutingTarget } from './request-routing';
import type { Runtime } from './runtime';

const startRouting = (({ routing }: Exchange) => routing.start()) as Stage;

/** Runs requests on one route table. A request stays with its dispatcher, even if the app is updated meanwhile. */
export class Dispatcher implements RoutingTarget {
  constructor(
    readonly table: RouteTable,
    readonly chains: Chains,
    private readonly runtime: Runtime,
  ) {}

  /** `host` is given when the app runs inside another. */
  dispatch(req: HttpRequest, res: HttpResponse, host?: Host): void {
    const { openRequests } = this.runtime;
    const exchange = new Exchange(req, res, this.runtime, this, host);
    req[REQUEST_LINK] = exchange;
    req.originalUrl ||= req.url;
    if (host && !host.isUntouched) exchange.state.exposeHeaders();
    if (openRequests.isClosing) res.shouldKeepAlive = false;
    exchange.enter(startRouting);
    // Most requests have their response by now, and need no timer or listener.
    if (!exchange.isFinished) openRequests.watchLater(exchange);
  }
}
