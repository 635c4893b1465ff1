// Objects that are more, or less, than their properties.
import { types } from 'node:util';
import { ClassRules } from '../class-rules';
import { assertSendableAsJson } from '../unsendable';
import type { Data } from './member';

/** Whether JSON.stringify writes the object as a string, a number or a boolean. */
export function isJsonPrimitive(object: object): boolean {
  return (
    types.isBoxedPrimitive(object) || (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(object) === true
  );
}

/**
 * The object to read the declared fields from. It throws for a promise and its like, which would be sent empty. The
 * type of an Error has a `stack`, which is not for clients.
 */
export function fieldsSourceOf(object: Data, isWholeResult: boolean): Data {
  if (!isWholeResult && types.isNativeError(object))
    return { name: object.name, message: object.message, ...(object as Data) };
  assertSendableAsJson(object);
  return object;
}

/** An object's entries, less those that its class hides. */
export function visibleEntriesOf(object: Data): [string, unknown][] {
  const rules = ClassRules.ofInstance(object);
  return Object.entries(object).filter(([key]) => !rules?.hides(key));
}
