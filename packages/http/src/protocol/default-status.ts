import { ServerResponse, type IncomingMessage } from 'node:http';

const startsWithOwnStatus = Object.hasOwn(new ServerResponse({ method: 'GET' } as IncomingMessage), 'statusCode');

/**
 * A status that the app has set is an own property of the response, and the default is inherited. That is how an empty
 * result becomes 204 only by default. Bun sets the default on each response, so it is taken off again.
 */
export function unsetDefaultStatus(res: ServerResponse): void {
  if (startsWithOwnStatus && res.statusCode === 200) Reflect.deleteProperty(res, 'statusCode');
}
