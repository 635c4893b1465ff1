import type { IncomingMessage, Server } from 'node:http';

const ASKS_FOR_UPGRADE = Symbol('tramline.asksForUpgrade');

type Marked = IncomingMessage & { [ASKS_FOR_UPGRADE]?: boolean | null };

/**
 * Once a server has a listener for `upgrade`, Node gives it every request with an Upgrade header, such as the offer of
 * HTTP/2 that Java's client and curl add to ordinary requests. This keeps those that `isUpgrade` declines ordinary.
 * Newer versions of Node have an option for it. Older ones decide by the private `req.upgrade`.
 */
export function chooseUpgrades(
  server: Server,
  requestPrototype: IncomingMessage,
  usesShortcuts: boolean,
  isUpgrade: (req: IncomingMessage) => boolean,
): void {
  if ('shouldUpgradeCallback' in server) return void Object.assign(server, { shouldUpgradeCallback: isUpgrade });
  if (!usesShortcuts) return;
  Object.defineProperty(requestPrototype, 'upgrade', {
    configurable: true,
    get(this: Marked) {
      return this[ASKS_FOR_UPGRADE] && (this.method === 'CONNECT' || isUpgrade(this));
    },
    set(this: Marked, value: boolean | null) {
      this[ASKS_FOR_UPGRADE] = value;
    },
  });
}
