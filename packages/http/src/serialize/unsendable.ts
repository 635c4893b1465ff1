import { isReply } from './is-reply';

/** JSON.stringify cannot see the contents of these values, and would send `{}`. */
const REMEDIES = new Map([
  ['Promise', 'Await it, or use Promise.all() for a list.'],
  ['Map Iterator', 'Spread it into an array.'],
  ['Set Iterator', 'Spread it into an array.'],
  ['Array Iterator', 'Spread it into an array.'],
  ['Iterator Helper', 'Spread it into an array.'],
  ['Generator', 'Spread it into an array.'],
  ['AsyncGenerator', 'Wrap it in sse() or Readable.from().'],
  ['Response', 'Return its body, or what its json() gives.'],
  ['Error', 'Throw it.'],
]);

/** Throws, and says what to do, rather than let the contents of a value be lost. */
export function assertSendableAsJson(value: object): void {
  const foreign = foreignRemedyOf(value);
  if (foreign) throw new TypeError(foreign);
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const remedy = REMEDIES.get(kind) ?? (isAsyncIterator(value) ? REMEDIES.get('AsyncGenerator') : undefined);
  if (remedy && !('toJSON' in value)) throw new TypeError(`A value (${kind}) cannot be sent as JSON. ${remedy}`);
}

/**
 * The advice for results that only NestJS can send. As JSON they would show their internal state, such as data that
 * `map` was meant to remove.
 */
export function foreignRemedyOf(value: object): string | undefined {
  const { subscribe, getStream, getHeaders } = value as Record<string, unknown>;
  if (typeof subscribe === 'function' && isObservable(value)) {
    return 'An Observable cannot be sent as JSON. Return firstValueFrom(observable) or lastValueFrom(observable), or give sse() an async iterable.';
  }
  if (typeof getStream === 'function' && typeof getHeaders === 'function') {
    return 'A StreamableFile cannot be sent as JSON. Return its stream, or file(path).';
  }
  return undefined;
}

/** Such as `events.on()` gives. A page of an API client can be iterated too, but has no `next`, and is data. */
function isAsyncIterator(value: object): boolean {
  return typeof (value as AsyncIterator<unknown>).next === 'function' && Symbol.asyncIterator in value;
}

/** A library uses the symbol only if something had defined it by the time that the library was loaded. */
function isObservable(value: object): boolean {
  const { observable } = Symbol as { observable?: symbol };
  return '@@observable' in value || (observable !== undefined && observable in value);
}

/** A key of a Map, as that of an object. */
export function propertyKeyOf(key: unknown): string {
  const text = String(key);
  if (text !== '[object Object]') return text;
  throw new TypeError('A Map whose keys are objects cannot be sent as JSON. Spread it into an array.');
}

/** Whether an object is no more than its properties, unlike a list, a Map, an Error or a stream. */
export function isRecordLike(value: object): boolean {
  const isOrdinary = Object.prototype.toString.call(value) === '[object Object]' && !(Symbol.toStringTag in value);
  return isOrdinary && !isAsyncIterator(value) && !isReply(value) && foreignRemedyOf(value) === undefined;
}
