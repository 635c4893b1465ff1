import { aTimeout, aWholeNumber, isToken, orInfinity, type InjectionToken, type OptionRules } from '@tramline/http';
import { isBroker, type Broker } from './topics/broker';

/** What one connection may use. Past a limit, that connection is closed. `Infinity` lifts one. */
export interface SocketLimits {
  /** The size of a message from the client. Default: 1 MiB. Close code 1009. */
  messageBytes?: number;
  /** How many messages may wait for their handler. Default: 1000. Close code 1008. */
  waitingMessages?: number;
  /** The size of those messages together. Default: 8 MiB. Close code 1008. */
  waitingBytes?: number;
  /** What may wait to be sent to a client that reads slowly. Default: 4 MiB. Close code 1013. */
  unsentBytes?: number;
  /** The time between two pings, and so the time that a client has to answer one. Default: 30 s. Close code 3008. */
  heartbeatMs?: number;
  /** How many topics it may subscribe to. Default: 1000. One more is a 429 error, and the connection stays open. */
  topics?: number;
}

/** What `websockets()` takes. */
export interface WebSocketOptions {
  /** The origins of other sites whose pages may connect, such as `https://app.example.com`. `*` is any. */
  origins?: readonly string[];
  limits?: SocketLimits;
  /** Carries topics between instances. It may be the token of a provider, which gives a broker or `null` for none. */
  broker?: Broker | InjectionToken<Broker | null>;
}

const MIB = 1024 * 1024;

const DEFAULT_LIMITS: Required<SocketLimits> = {
  messageBytes: MIB,
  waitingMessages: 1000,
  waitingBytes: 8 * MIB,
  unsentBytes: 4 * MIB,
  heartbeatMs: 30_000,
  topics: 1000,
};

export function limitsOf({ limits }: WebSocketOptions): Required<SocketLimits> {
  const given = Object.entries(limits ?? {}).filter(([, value]) => value !== undefined);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}

/** A browser sends a scheme, a host and perhaps a port. Anything more could never match. */
function isOrigin(value: unknown): boolean {
  return typeof value === 'string' && /^(?:\*|null|[a-z][a-z\d+.-]*:\/\/[^\s/?#*@]+\/?)$/i.test(value);
}

const BYTES = orInfinity(aWholeNumber('bytes', 1));

export const OPTION_RULES: OptionRules = {
  origins: {
    text: "a list of origins such as 'https://app.example.com', with no path and no wildcard in the host",
    holds: (value) => Array.isArray(value) && value.every(isOrigin),
  },
  limits: {
    keys: {
      // ws keeps this limit in 32 bits.
      messageBytes: orInfinity(aWholeNumber('bytes', 1, 2 ** 31 - 1)),
      waitingMessages: orInfinity(aWholeNumber('', 0)),
      waitingBytes: BYTES,
      unsentBytes: BYTES,
      heartbeatMs: aTimeout,
      topics: orInfinity(aWholeNumber('', 1)),
    },
  },
  broker: {
    text: 'redisBroker(client), or the token of a provider that gives a broker',
    holds: (value) => isBroker(value) || isToken(value),
  },
};
