// What a class of Nest's injects, and where each module would find that.
import type { Type } from '@nestjs/common';
import type { NestModule, Wrapper } from '../nest-internals';

/** The tokens of a class's constructor and properties. */
export function dependenciesOf(type: Type): Record<'required' | 'optional', unknown[]> {
  const read = <Item>(key: string): Item[] => (Reflect.getMetadata(key, type) ?? []) as Item[];
  const tokens = new Map<unknown, unknown>(read('design:paramtypes').entries());
  for (const { index, param } of read<{ index: number; param: unknown }>('self:paramtypes')) tokens.set(index, param);
  for (const { key, type: token } of read<{ key: string; type: unknown }>('self:properties_metadata'))
    tokens.set(key, token);
  const optionalKeys = [...read('optional:paramtypes'), ...read('optional:properties_metadata')];
  const found = { required: [] as unknown[], optional: [] as unknown[] };
  for (const [key, token] of tokens) {
    const resolved = (token as { forwardRef?: () => unknown } | undefined)?.forwardRef?.() ?? token;
    found[optionalKeys.includes(key) ? 'optional' : 'required'].push(resolved);
  }
  return found;
}

/** The provider that a class in this module would get for the token. */
export function providerSeenBy(module: NestModule, token: unknown): Wrapper | undefined {
  if (module.providers.has(token)) return module.providers.get(token);
  // A Set's loop also visits what is added.
  const visible = new Set(module.imports);
  for (const { providers, exports, imports } of visible) {
    if (providers.has(token) && exports.has(token)) return providers.get(token);
    for (const each of imports) if (exports.has(each.metatype)) visible.add(each);
  }
  return undefined;
}

/** The modules in which Nest could construct the class. */
export function possibleHostsOf(type: Type, modules: readonly NestModule[]): NestModule[] {
  const { required } = dependenciesOf(type);
  // Nest's own module has no controllers, and does not see the global modules.
  return modules.filter(
    (module) => module.name !== 'InternalCoreModule' && required.every((token) => providerSeenBy(module, token)),
  );
}
