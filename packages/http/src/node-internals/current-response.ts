import { ServerResponse, type IncomingMessage, type Server } from 'node:http';
import type { Socket } from 'node:net';
import { PassThrough, type Duplex } from 'node:stream';
import { checkOnce } from './check';

/** Node's private name for the response that a connection is sending. It is null between responses. */
export interface WithResponse {
  _httpMessage?: ServerResponse | null;
}

export const canReadCurrentResponse = checkOnce(() => {
  const socket = new PassThrough() as Duplex as Socket & WithResponse;
  const sample = new ServerResponse({ method: 'GET' } as IncomingMessage);
  sample.assignSocket(socket);
  const isSet = socket._httpMessage === sample;
  sample.detachSocket(socket);
  return isSet && socket._httpMessage === null;
});

/** Gives a way to find the response that a connection is sending. Without the shortcut, each one has to be noted. */
export function currentResponseFinder(
  server: Server,
  usesShortcuts: boolean,
): (socket: Duplex) => ServerResponse | undefined {
  if (usesShortcuts && canReadCurrentResponse()) return (socket) => (socket as WithResponse)._httpMessage ?? undefined;
  const responses = new WeakMap<Duplex, ServerResponse[]>();
  server.prependListener('request', ({ socket }, res) => {
    const unfinished = responses.get(socket)?.filter(({ writableFinished }) => !writableFinished) ?? [];
    responses.set(socket, [...unfinished, res]);
  });
  return (socket) => responses.get(socket)?.find((res) => res.socket === socket);
}
