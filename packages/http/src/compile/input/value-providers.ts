import type { Class, Injector, Place, ProviderNode } from '@tramline/core';
import { injectedClasses } from './injected-classes';
import type { ValuePlan } from './value-plan';

const NO_PROVIDERS: ReadonlyMap<Class, ProviderNode> = new Map();

/** The providers of the pipes and constraint classes in a value, as the injector sees them. */
export function planValueProviders(
  value: ValuePlan,
  { injector, place }: { readonly injector: Injector; readonly place: Place },
): ReadonlyMap<Class, ProviderNode> {
  const classes = injectedClasses(value);
  if (classes.length === 0) return NO_PROVIDERS;
  const providers = new Map<Class, ProviderNode>();
  for (const type of classes) {
    const provider = injector.consumer(type, place);
    if (provider) providers.set(type, provider);
  }
  return providers;
}
