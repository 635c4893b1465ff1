import { describeValue } from '@tramline/core';
import { isIP } from 'node:net';
import { libraries } from '../libraries/on-demand';

const NAMED_RANGES = ['loopback', 'linklocal', 'uniquelocal'];

/** proxy-addr refuses a /0 subnet, so each one is given to it as two /1 subnets. */
const WHOLE_FAMILIES = new Map([
  ['0.0.0.0/0', ['0.0.0.0/1', '128.0.0.0/1']],
  ['::/0', ['::/1', '8000::/1']],
]);

/** A sentence about the first entry that is no address, subnet or named range. */
export function addressRangesFault(entries: readonly unknown[]): string | undefined {
  const index = entries.findIndex((entry) => !isRange(entry));
  if (index < 0) return undefined;
  const names = NAMED_RANGES.join(', ');
  return `${describeValue(entries[index])} is not an IP address, a subnet such as 10.0.0.0/8, or one of ${names}.`;
}

/** A test for being in any of the ranges. An IPv4-mapped address counts as its IPv4 address. */
export function compileAddressRanges(entries: readonly string[]): (address: string | undefined) => boolean {
  const includes = libraries.proxyAddr().compile(entries.flatMap((entry) => WHOLE_FAMILIES.get(entry) ?? entry));
  return (address) => address !== undefined && isIP(address) !== 0 && includes(address, 0);
}

function isRange(entry: unknown): boolean {
  if (typeof entry !== 'string') return false;
  // The library would read "1", a count of hops from an environment variable, as the address 0.0.0.1.
  if (!NAMED_RANGES.includes(entry) && isIP(entry.split('/', 1)[0]!) === 0) return false;
  try {
    compileAddressRanges([entry]);
    return true;
  } catch {
    return false;
  }
}
