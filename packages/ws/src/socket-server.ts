import { HttpError, ServiceUnavailableError, type ActiveRequest, type AppParts } from '@tramline/http';
import { composeSocket, type ComposedSocket } from './connection/compose-socket';
import { Connection } from './connection/connection';
import { OpenConnections } from './connection/open-connections';
import type { SocketLimits } from './options';
import type { SocketPlan } from './plan/socket-plan';
import type { AppTopics } from './topics/app-topics';
import { Handshaker } from './upgrade/handshake';
import { originCheck } from './upgrade/origins';
import { UpgradeRouter } from './upgrade/upgrade-router';

/** Turns the upgrades that have passed their chain into connections. An app has one. */
export class SocketServer {
  readonly #router: UpgradeRouter;
  readonly #connections: OpenConnections;
  readonly #checkOrigin: ReturnType<typeof originCheck>;
  readonly #composed = new WeakMap<SocketPlan, ComposedSocket>();
  #handshaker: Handshaker | undefined = undefined;

  constructor(
    private readonly app: AppParts,
    private readonly topics: AppTopics,
    origins: readonly string[],
    private readonly limits: Required<SocketLimits>,
  ) {
    const { drainMs } = app.host.runtime.settings.shutdown;
    this.#router = new UpgradeRouter(app);
    this.#connections = new OpenConnections(limits.heartbeatMs);
    this.#checkOrigin = originCheck(origins);
    app.host.onDrain('a WebSocket handler', () => this.#connections.closeAll(drainMs));
  }

  /** The handler of a socket's route. It settles once the upgrade has its response. */
  accept(request: ActiveRequest, plan: SocketPlan): Promise<void> {
    const response = this.#router.takeResponse(request.req);
    if (!response)
      throw new HttpError(426, 'This path takes WebSocket connections.', { headers: { Upgrade: 'websocket' } });
    this.#checkOrigin(request.req);
    const composed = this.#compose(plan);
    composed.checkPath(request);

    return new Connection(request, composed).open(() => {
      if (this.#connections.isClosing) throw new ServiceUnavailableError('The server is shutting down.');
      if (request.isHalted || request.hasResponse) return undefined;
      return (this.#handshaker ??= new Handshaker(this.limits.messageBytes)).complete(request, response);
    });
  }

  #compose(plan: SocketPlan): ComposedSocket {
    let composed = this.#composed.get(plan);
    if (!composed) {
      const { topics, limits } = this;
      const shared = { runtime: this.app.host.runtime, topics, limits, connections: this.#connections };
      this.#composed.set(plan, (composed = composeSocket(plan, shared, this.app)));
    }
    return composed;
  }
}
