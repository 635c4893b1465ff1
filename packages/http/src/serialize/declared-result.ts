import { isThenable, type Class } from '@tramline/core';
import type { ActiveRequest, Invoke } from '../chain/stage';
import { hasClassRules } from './class-rules';
import { isAppClass } from './declared-classes';
import { FieldHider } from './field-hider';
import { toData } from './serializer';

/** Removes from a handler's result the fields that its declared return type hides. */
export function hideByReturnType(call: Invoke, controller: Class, method: string | symbol): Invoke {
  const returnType: unknown = Reflect.getMetadata('design:returntype', controller.prototype, method);
  if (!isAppClass(returnType)) return call;

  let hasWarned = false;
  const warn = (request: ActiveRequest, { name }: Class, key: string): void => {
    if (hasWarned) return;
    hasWarned = true;
    request.log(
      'warn',
      `The result has a plain object where ${name} is declared, so ${name}.${key} was neither renamed nor transformed. ` +
        `Return an instance, as from Object.assign(new ${name}(), row).`,
    );
  };
  const hide = (request: ActiveRequest, result: unknown): unknown =>
    hasClassRules() ? new FieldHider(toData, (type, key) => warn(request, type, key)).hide(result, returnType) : result;
  return (request) => {
    const result = call(request);
    if (result === request.res) return result;
    return isThenable(result) ? Promise.resolve(result).then((value) => hide(request, value)) : hide(request, result);
  };
}
