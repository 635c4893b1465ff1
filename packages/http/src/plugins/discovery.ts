import {
  callerOf,
  describeValue,
  lineage,
  methodDependencies,
  Pending,
  type ProviderNode,
  type RequestScope,
} from '@tramline/core';
import { traceCall } from '../chain/step-channel';
import type { MarkerUse } from '../contracts/plugin';
import type { MetadataKey } from '../express/route';
import { findUses, markedClasses, originOf } from './markers';
import type { PluginHost } from './plugin-host';

/**
 * Inject it to find the methods that a `createMetadata` decorator marks, and to call them.
 *
 * @example
 * const OnEvent = createMetadata<string>('OnEvent');
 * const emit = (discovery: Discovery, event: string) =>
 *   Promise.all(discovery.find(OnEvent).map((use) => use.value === event && discovery.call(use)));
 */
export abstract class Discovery {
  /** Each use of the marker on a provider or a controller, inherited ones too. */
  abstract find<Value>(marker: MetadataKey<Value>): MarkerUse<Value>[];

  /** Runs the method in a request scope of its own, and resolves to its result. */
  abstract call(use: MarkerUse, ...args: unknown[]): Promise<unknown>;
}

type Instance = Record<string | symbol, (...args: unknown[]) => unknown>;

export class AppDiscovery extends Discovery {
  readonly #host: PluginHost;

  constructor(host: PluginHost) {
    super();
    this.#host = host;
  }

  find<Value>(marker: MetadataKey<Value>): MarkerUse<Value>[] {
    const { injector, runtime } = this.#host;
    const askedAt = { where: 'Discovery.find()', position: callerOf(AppDiscovery.prototype.find) };
    return findUses(marker, injector, runtime.container, askedAt) as MarkerUse<Value>[];
  }

  async call(use: MarkerUse, ...args: unknown[]): Promise<unknown> {
    const node = this.#providerOf(use);
    const { method } = use;
    if (method === undefined)
      throw new TypeError(`The marker stands on the class ${use.class.name}, so there is no method to call.`);
    const name = `${use.class.name}.${String(method)}`;
    const injected = lineage(use.class).flatMap((each) => [...methodDependencies(each, method).keys()]);
    if (injected.some((index) => index >= args.length))
      throw new TypeError(`call() does not inject the parameters of ${name}. Inject into its class instead.`);

    const run = async (scope: RequestScope): Promise<unknown> => {
      const [instance] = await Pending.boxed(this.#host.runtime.container.factory(node)(scope));
      return (instance as Instance)[method]!(...args);
    };
    return traceCall(name, this, () => this.#host.inOwnScope(run, name));
  }

  /** A copy of what `find` gave is looked up by its class. */
  #providerOf(use: MarkerUse): ProviderNode {
    const { injector, runtime } = this.#host;
    const node =
      originOf(use)?.node ?? markedClasses(injector, runtime.container).find(([, type]) => type === use?.class)?.[0];
    if (!node) throw new TypeError(`call() takes what find() gave, not ${describeValue(use)}.`);
    return node;
  }
}
