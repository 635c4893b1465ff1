import { describeValue } from '@tramline/core';
import type { Context } from '../contracts/context';
import { addressRangesFault, compileAddressRanges } from '../proxy/address-ranges';

/**
 * A guard that passes only these addresses, subnets and named ranges (`loopback`, `linklocal`, `uniquelocal`). It goes
 * by `req.ip`, so forwarded headers count only under `trustProxy`. A bad entry throws.
 *
 * @example
 * group({ path: '/admin', guards: [allowIps(['10.0.0.0/8', '::1'])], controllers: [Reports] })
 */
export function allowIps(ranges: readonly string[]): (ctx: Context) => boolean {
  const fault = Array.isArray(ranges) ? addressRangesFault(ranges) : `${describeValue(ranges)} is not a list.`;
  if (fault) throw new TypeError(`allowIps(): ${fault}`);
  const includes = compileAddressRanges(ranges);
  return Object.defineProperty(({ req }: Context) => includes(req.ip), 'name', { value: 'allowIps' });
}
