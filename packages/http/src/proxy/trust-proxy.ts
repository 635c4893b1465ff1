import { describeValue } from '@tramline/core';
import { addressRangesFault, compileAddressRanges } from './address-ranges';

/** Whether to believe what the peer at `address` forwards. The socket's own peer is hop 0. */
export type Trust = (address: string, hop: number) => boolean;

/**
 * Whose `X-Forwarded-*` headers count: everyone's or nobody's, a number of hops, a function, or addresses, subnets and
 * the names `loopback`, `linklocal` and `uniquelocal`, in a list or with commas between them.
 */
export type TrustProxy = boolean | number | string | readonly string[] | Trust;

export const trustNobody: Trust = () => false;

export function compileTrust(value: TrustProxy): Trust {
  if (typeof value === 'function') return value;
  if (typeof value === 'boolean') return value ? () => true : trustNobody;
  if (typeof value === 'number') return (_address, hop) => hop < value;
  return compileAddressRanges(entriesOf(value));
}

/** A sentence that says what is wrong with a `trustProxy` option, if anything is. */
export function trustProxyFault(value: unknown): string | undefined {
  if (value === undefined || typeof value === 'boolean' || typeof value === 'function') return undefined;
  if (typeof value === 'string' || Array.isArray(value)) return addressRangesFault(entriesOf(value));
  if (Number.isInteger(value) && (value as number) >= 0) return undefined;
  return `${describeValue(value)} is not true, false, a whole number of hops, a list of addresses or a function.`;
}

function entriesOf(value: string | readonly string[]): readonly string[] {
  return typeof value === 'string' ? value.split(',').map((entry) => entry.trim()) : value;
}
