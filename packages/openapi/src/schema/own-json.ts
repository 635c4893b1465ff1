import type { DtoPlan } from '@tramline/http';

/** Whether instances are sent as what `toJSON` returns, of which their fields tell nothing. */
export function hasOwnJson({ type }: DtoPlan): boolean {
  if ('toJSON' in type.prototype) return true;
  try {
    return 'toJSON' in new type();
  } catch {
    // A response's class may need arguments.
    return false;
  }
}
