import 'reflect-metadata';
import {
  Module,
  type LoggerService,
  type ModuleMetadata,
  type NestApplicationOptions,
  type Type,
} from '@nestjs/common';
import { AbstractHttpAdapter, NestFactory } from '@nestjs/core';
import { ExpressAdapter, type NestExpressApplication } from '@nestjs/platform-express';
import { request, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import type { AppOptions } from 'tramline';
import { TramlineAdapter } from 'tramline/nest';

export const IS_NEST_12 = 'mapException' in AbstractHttpAdapter.prototype;

/** The tests run in the folder of their major. */
export const asset = (path: string) => resolve('../assets', path);

export interface Sent {
  method?: string;
  path: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
  json?: unknown;
}

export interface Received {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
  json: any;
}

export interface Served {
  app: NestExpressApplication;
  url: string;
  /** What Nest's logger was given at the levels of warn and error. */
  logs: string[];
  send(sent: Sent | string): Promise<Received>;
}

export interface Setup {
  options?: NestApplicationOptions;
  configure?: (app: NestExpressApplication) => unknown;
}

export function moduleOf(metadata: ModuleMetadata, base: Type = class {}): Type {
  @Module(metadata)
  class Root extends base {}
  return Root;
}

/** Boots an app on Nest's Express adapter, or on Tramline's with these options. */
export async function serve(
  root: Type,
  on: 'express' | AppOptions,
  { options, configure }: Setup = {},
): Promise<Served> {
  const logs: string[] = [];
  const keep = (message: unknown) => void logs.push(String(message));
  const logger: LoggerService = { log() {}, warn: keep, error: keep };
  const adapter = on === 'express' ? new ExpressAdapter() : new TramlineAdapter(on);
  const app = await NestFactory.create<NestExpressApplication>(root, adapter, {
    logger,
    abortOnError: false,
    ...options,
  });
  await configure?.(app);
  await app.listen(0, '127.0.0.1');
  const { port } = app.getHttpServer().address() as AddressInfo;
  const send = (sent: Sent | string) => sendTo(port, typeof sent === 'string' ? { path: sent } : sent);
  return { app, url: `http://127.0.0.1:${port}`, logs, send };
}

/** Unlike fetch, this sends a path exactly as it is written. */
function sendTo(port: number, { method, path, headers, json, body = JSON.stringify(json) }: Sent): Promise<Received> {
  const all = {
    host: 'app.test',
    ...(json !== undefined && { 'content-type': 'application/json' }),
    ...(body !== undefined && !headers?.['transfer-encoding'] && { 'content-length': Buffer.byteLength(body) }),
    ...headers,
  };
  method ??= body === undefined ? 'GET' : 'POST';
  return new Promise((succeed, fail) => {
    const req = request({ host: '127.0.0.1', port, method, path, headers: all, timeout: 60_000 }, (res) => {
      res.toArray().then((chunks) => {
        const text = Buffer.concat(chunks).toString();
        const isJson =
          /json/.test(res.headers['content-type'] ?? '') && text !== '' && !res.headers['content-encoding'];
        succeed({
          status: res.statusCode!,
          headers: res.headers,
          text,
          get json() {
            return isJson ? JSON.parse(text) : undefined;
          },
        });
      }, fail);
    });
    req.on('timeout', () => req.destroy(new Error(`${method} ${path} got no response.`)));
    req.on('error', fail).end(body);
  });
}
