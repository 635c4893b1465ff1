// One app, in a process of each runtime, seen only through its sockets and its output.
import { bodies, uploads } from './behaviours/bodies';
import { chain } from './behaviours/chain';
import { events, files, middleware, results, streams } from './behaviours/responses';
import { routing } from './behaviours/routing';
import { connections, https, limits, shutdown } from './behaviours/server';
import { RUNTIMES } from './runtime-list';
import { startApp, type TestApp } from './test-app';

const BEHAVIOURS = { routing, chain, bodies, uploads, results, streams, events, files, middleware };

describe.each(RUNTIMES)('%s', (runtime) => {
  describe.each([
    ['on its own server', {}, { ...BEHAVIOURS, connections, shutdown }],
    ['through app.handler', { HOSTED: '1' }, BEHAVIOURS],
  ])('%s', (_, env, behaviours) => {
    let app: TestApp;
    beforeAll(async () => void (app = await startApp(runtime, env)));
    for (const [name, declare] of Object.entries(behaviours)) describe(name, () => declare(() => app));
  });

  describe('limits', () => limits(runtime));
  describe('https', () => https(runtime));
});
