import type { Session } from 'node:inspector';

/** The inspector returns only descriptions of objects. The objects themselves must be passed through this global. */
const RESULT = 'tramline.heapObjects';

/**
 * Every live object that inherits from `Object.prototype`, or undefined where the inspector is missing or forbidden.
 * It opens no port. It collects garbage and walks the whole heap, so it is a last resort.
 */
export function heapObjects(): object[] | undefined {
  let session: Session | undefined;
  try {
    session = new (require('node:inspector') as typeof import('node:inspector')).Session();
    session.connect();
    const prototypeObjectId = objectIdOf(session, 'Runtime.evaluate', { expression: 'Object.prototype' });
    const objectId = objectIdOf(session, 'Runtime.queryObjects', { prototypeObjectId });
    const functionDeclaration = `function () { globalThis[Symbol.for('${RESULT}')] = this; }`;
    session.post('Runtime.callFunctionOn', { objectId, functionDeclaration });
    return Reflect.get(globalThis, Symbol.for(RESULT));
  } catch {
    return undefined;
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(RESULT));
    session?.disconnect();
  }
}

/** A session that is connected to its own thread calls back before `post` returns. */
function objectIdOf(session: Session, method: string, params: object): string | undefined {
  let objectId: string | undefined;
  session.post(method, params, (_error, reply?: Partial<Record<'result' | 'objects', { objectId?: string }>>) => {
    objectId = (reply?.result ?? reply?.objects)?.objectId;
  });
  return objectId;
}
