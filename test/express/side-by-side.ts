import express from 'express';
import { once } from 'node:events';
import { createServer, request, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { route, type AppOptions } from 'tramline';
import { boot } from '../support/serve';

export type Handler = (req: any, res: any, next: (error?: unknown) => void) => unknown;

export interface Sent {
  method?: string;
  url?: string;
  headers?: Record<string, string | string[]>;
  body?: string;
}

export interface Answer {
  status: number;
  headers: IncomingMessage['headers'];
  body: string;
}

export interface Setup {
  /** The route's pattern. Default: every path. */
  path?: string;
  before?: Handler[];
  options?: AppOptions;
  /** Does for Express what `options` does for Tramline. */
  configure?: (app: express.Express) => void;
}

/** A name, a handler, and the requests to send it. Without any, it gets `GET /`. */
export type Case = [name: string, handler: Handler, ...requests: Sent[]];

const servers: Server[] = [];

afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** Errors are worded differently on purpose, so both sides answer with what a program would go by. */
function answerError(error: any, _req: unknown, res: any, _next: unknown) {
  for (const name of res.getHeaderNames()) res.removeHeader(name);
  const kind = ['TypeError', 'RangeError'].includes(error.name) ? error.name : 'Error';
  res.status(error.status ?? 500).set(error.headers ?? {});
  res.json({ kind, code: error.code, types: error.types });
}

/** Serves one handler on Express, on Tramline's server, and through `app.handler` on a plain server. */
export async function sideBySide(handler: Handler, { path = '/{*rest}', before = [], options, configure }: Setup = {}) {
  const reference = express().disable('x-powered-by');
  configure?.(reference);
  reference.all(path, ...before, handler).use(answerError);

  const passedOn = () => 'The handler passed the request on.';
  const controllers = [route('ALL', path, passedOn, { middleware: [...before, handler] })];
  const { app } = await boot({ etag: true, controllers, filters: [answerError], ...options });
  const ports = [
    await listen(createServer(reference)),
    Number(new URL(await app.listen(0)).port),
    await listen(createServer(app.handler)),
  ];
  return async (sent: Sent = {}) => {
    const [onExpress, onTramline, embedded] = await Promise.all(ports.map((port) => send(port, sent)));
    expect(embedded).toEqual(onTramline);
    return { express: onExpress!, tramline: onTramline! };
  };
}

/** Declares a test for each case: that status, headers and body are those of Express. */
export function sameAsExpress(cases: Case[], setup?: Setup) {
  for (const [name, handler, ...requests] of cases) {
    test(name, async () => {
      const ask = await sideBySide(handler, setup);
      for (const sent of requests.length > 0 ? requests : [{}]) {
        const { express, tramline } = await ask(sent);
        expect({ sent, ...tramline }).toEqual({ sent, ...express });
        // Two handlers that broke alike would prove nothing.
        if (!/refuses|fails/.test(name)) expect(express.status).not.toBe(500);
      }
    });
  }
}

/** A handler that answers with what it reads from the request, keeping `undefined` apart from `null`. */
export function shows(read: (req: any, res: any) => unknown): Handler {
  return (req, res) =>
    res.end(JSON.stringify(read(req, res), (_key, value) => (value === undefined ? '(none)' : value)));
}

/** A request for each value of a header, and one without it. */
export function withEach(name: string, ...values: string[]): Sent[] {
  return [{}, ...values.map((value) => ({ headers: { [name]: value } }))];
}

async function listen(server: Server): Promise<number> {
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

async function send(port: number, { method, url = '/', headers, body }: Sent): Promise<Answer> {
  const options = { host: '127.0.0.1', port, method, path: url, agent: false, setHost: false };
  const outgoing = request({ ...options, headers: { host: 'example.test', ...headers } }).end(body);
  const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
  const { date, ...rest } = response.headers;
  return { status: response.statusCode!, headers: rest, body: (await buffer(response)).toString('latin1') };
}
