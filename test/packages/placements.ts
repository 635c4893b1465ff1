import express from 'express';
import { bodyParser, group, mount, type AppOptions } from 'tramline';

type Handler = Parameters<typeof mount>[1];

export interface Placement {
  name: string;
  /** What stands in the URL before the mount's own path. */
  base: string;
  options(path: string, ...handlers: Handler[]): AppOptions;
}

/** The places where an app may mount a package. */
export const placements: Placement[] = [
  { name: 'middleware', base: '', options: (...args) => ({ middleware: [mount(...args)] }) },
  { name: 'controllers', base: '', options: (...args) => ({ controllers: [mount(...args)] }) },
  {
    name: 'middleware, with a prefix',
    base: '/v1',
    options: (...args) => ({ prefix: '/v1', middleware: [mount(...args)] }),
  },
  {
    name: 'controllers, with a prefix',
    base: '/v1',
    options: (...args) => ({ prefix: '/v1', controllers: [mount(...args)] }),
  },
  {
    name: 'a group, with a prefix',
    base: '/v1/shop',
    options: (...args) => ({ prefix: '/v1', controllers: [group({ path: '/shop', controllers: [mount(...args)] })] }),
  },
];

export interface Parser {
  name: string;
  /** The app's options, with the parser in front of `handler`. */
  options(placement: Placement, path: string, handler: Handler): AppOptions;
}

const inApp = (options: AppOptions, parser: Handler) =>
  ({ ...options, middleware: [parser, ...(options.middleware ?? [])] }) as AppOptions;

export const noParser: Parser = { name: 'no parser', options: (at, path, handler) => at.options(path, handler) };

export const parsers: Parser[] = [
  { name: 'express.json() in the mount', options: (at, path, handler) => at.options(path, express.json(), handler) },
  { name: 'bodyParser() in the mount', options: (at, path, handler) => at.options(path, bodyParser(), handler) },
  {
    name: 'express.json() in the app',
    options: (at, path, handler) => inApp(at.options(path, handler), express.json()),
  },
  { name: 'bodyParser() in the app', options: (at, path, handler) => inApp(at.options(path, handler), bodyParser()) },
];
