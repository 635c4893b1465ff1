import type { IncomingHttpHeaders } from 'node:http';
import type { AppOptions } from 'tramline';
import { websockets, type WebSocketOptions } from 'tramline/ws';
import { WebSocket, type ClientOptions } from 'ws';
import { serve, until } from '../support/serve';

export interface Frame {
  event: string;
  data?: any;
  id?: string | number;
}

const opened: WebSocket[] = [];

afterEach(() => {
  for (const ws of opened.splice(0)) ws.terminate();
});

/** An upgrade that was answered with an ordinary response. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly headers: IncomingHttpHeaders,
    readonly body: any,
  ) {
    super(`The upgrade was refused with ${status}: ${JSON.stringify(body)}`);
  }
}

/** Opens a socket, which is cut after the test. It rejects with a `Refusal`. */
export async function connect(url: string, options?: ClientOptions) {
  const ws = new WebSocket(url.replace(/^http/, 'ws'), options);
  opened.push(ws);
  const frames: Frame[] = [];
  let headers: IncomingHttpHeaders = {};
  ws.on('message', (text) => frames.push(JSON.parse(String(text)))).on('upgrade', (res) => (headers = res.headers));
  const closed = new Promise<{ code: number; reason: string }>((resolve) =>
    ws.on('close', (code, reason) => resolve({ code, reason: String(reason) })),
  );
  await new Promise((resolve, reject) => {
    ws.on('open', resolve).on('error', reject);
    ws.on('unexpected-response', async (_, res) => {
      const text = Buffer.concat(await res.toArray()).toString();
      reject(new Refusal(res.statusCode!, res.headers, text.startsWith('{') ? JSON.parse(text) : text));
    });
  });

  const send = (event: string, data?: unknown, id?: Frame['id']) => ws.send(JSON.stringify({ event, data, id }));
  /** Takes the oldest frames that have not been taken. */
  const take = async (count: number) => {
    await until(() => frames.length >= count);
    return frames.splice(0, count);
  };
  const next = async () => (await take(1))[0];
  const ask = (event: string, data?: unknown) => (send(event, data, 1), next());
  return { ws, headers, frames, closed, send, take, next, ask };
}

/** The response to an upgrade that must fail. */
export function refusalOf(url: string, options?: ClientOptions): Promise<Refusal> {
  return connect(url, options).then(
    () => Promise.reject(new Error('The upgrade was accepted.')),
    (error) => (error instanceof Refusal ? error : Promise.reject(error)),
  );
}

/** Serves an app that has the plugin. */
export function serveSockets(app: AppOptions, options?: WebSocketOptions) {
  return serve({ ...app, plugins: [websockets(options), ...(app.plugins ?? [])] });
}

export const HANDSHAKE = [
  'Host: localhost',
  'Connection: Upgrade',
  'Upgrade: websocket',
  'Sec-WebSocket-Version: 13',
  `Sec-WebSocket-Key: ${Buffer.alloc(16, 7).toString('base64')}`,
];

/** An upgrade whose target is sent exactly as written. */
export function upgradeRequest(target: string, headers = HANDSHAKE) {
  return `${[`GET ${target} HTTP/1.1`, ...headers].join('\r\n')}\r\n\r\n`;
}
