import type { ActiveRequest } from '../chain/stage';
import { DISCARD, Reply } from '../contracts/reply';
import { ClassRules, hasClassRules } from './class-rules';
import { CycleError, holdsAny } from './cycles';
import { Serializer } from './serializer';
import { destroyStream, holdErrors, isStream } from './stream-source';

/**
 * Applies the output rules before an interceptor gets the result, so that spreading the result cannot leak a hidden
 * field. The interceptor may delay a stream, throw, or return something else. So from here on a stream's errors are
 * held, and it is closed when the request ends.
 */
export function applyOutputRules(result: unknown, request?: ActiveRequest): unknown {
  if (typeof result !== 'object' || result === null || result === request?.res) return result;
  if (isFlatData(result)) return result;
  if (result instanceof Reply) {
    if (result[DISCARD]) request?.end.onRelease(() => result[DISCARD]!(request));
    return result;
  }
  if (isStream(result)) {
    holdErrors(result);
    request?.end.onRelease(() => destroyStream(result));
    return result;
  }

  const usesClassRules = hasClassRules();
  try {
    return new Serializer({ usesClassRules, isFinal: false }).serialize(result);
  } catch (error) {
    // If nothing must be hidden, a cycle is not an error yet. The interceptor may still turn the result into plain
    // data.
    if (
      error instanceof CycleError &&
      !(usesClassRules && holdsAny(result, (each) => ClassRules.ofInstance(each) !== null))
    )
      return result;
    throw error;
  }
}

/** A plain object of primitives, to which no rule can apply. */
function isFlatData(result: object): boolean {
  if (result.constructor !== Object) return false;
  for (const key in result) {
    const value = (result as Record<string, unknown>)[key];
    if (typeof value === 'function' || (typeof value === 'object' && value !== null)) return false;
  }
  return !('toJSON' in result);
}
