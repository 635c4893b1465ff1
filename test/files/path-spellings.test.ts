import express from 'express';
import fc from 'fast-check';
import { join } from 'node:path';
import expressStatic from 'serve-static';
import { file, group, mount, route, serveStatic, type AppOptions, type Context } from 'tramline';
import { rawRequest, serve } from '../support/serve';
import { folderWith } from './folder';

const SECRET = 'the secret';
const root = folderWith({ 'open/a.txt': 'open', 'staff/pay.txt': SECRET, 'staff/index.html': SECRET });

const hasKey = ({ req }: Context) => req.get('x-key') === 'yes';
const lock: express.RequestHandler = (req, res, next) => (req.get('x-key') ? next() : void res.sendStatus(401));
const locked = mount('/staff', lock);
const pay = route('GET', '/staff/pay.txt', () => SECRET);
const allFiles = serveStatic('/', { root });
const staffFiles = serveStatic('/staff', { root: join(root, 'staff'), guards: [hasKey] });
const router = express.Router().get('/staff/pay.txt', (_req, res) => void res.send(SECRET));
const anyFile = route('GET', '/*path', ({ params }) => file(params.path!, { root }));

const APPS: Record<string, AppOptions> = {
  'a mount before a route': { middleware: [locked], controllers: [pay] },
  'a mount before a route, in any case': { caseSensitive: false, middleware: [locked], controllers: [pay] },
  'a mount before an express.Router': { middleware: [locked, mount('/', router)] },
  'a mount before serve-static': { middleware: [locked, expressStatic(root)] },
  'a mount before serveStatic': { middleware: [locked], controllers: [allFiles] },
  'a mount before a wildcard that sends files': { middleware: [locked], controllers: [anyFile] },
  'a guarded folder inside an open one': { controllers: [allFiles, staffFiles] },
  'a guarded folder inside an open one, with strict slashes': {
    strictSlash: true,
    controllers: [allFiles, staffFiles],
  },
  'a guarded route over a wildcard that sends files': {
    controllers: [anyFile, route('GET', '/staff{/*rest}', () => SECRET, { guards: [hasKey] })],
  },
  'a guarded mount over a mounted serve-static': {
    controllers: [
      mount('/', expressStatic(root)),
      group({ guards: [hasKey], controllers: [mount('/staff', expressStatic(join(root, 'staff')))] }),
    ],
  },
  'a guard that reads the rest of the path': {
    controllers: [serveStatic('/', { root, guards: [(ctx) => !/^staff(\/|$)/.test(ctx.params['*']!) || hasKey(ctx)] })],
  },
};

const escape = (char: string) => `%${char.charCodeAt(0).toString(16)}`;

/** Mostly the plain form, so that a spelling has few oddities and the first does not hide the rest. */
const mostly = (plain: string, weight: number, ...odd: string[]) =>
  fc.oneof({ weight, arbitrary: fc.constant(plain) }, { weight: 1, arbitrary: fc.constantFrom(...odd) });

const letter = (char: string) =>
  mostly(char, 14, char.toUpperCase(), escape(char), escape(char.toUpperCase()), escape(char).replace('%', '%25'));
const word = (text: string) => fc.tuple(...[...text].map(letter)).map((letters) => letters.join(''));
const DETOURS = ['/./', '/%2e/', '/open/../', '/open/%2E%2e/', '/open/..%2f', '/open\\..\\', '/open/..;/'];
const slash = mostly('/', 2, '//', '///', '\\', '/\\', '%2f', '/%2F', '%5c', '/%5C', '%252f', '%00/', ';/', ...DETOURS);
const origin = mostly('', 4, 'http://localhost', 'HTTP://localhost:80', 'http://a@localhost', 'http:', '//localhost');
const ending = mostly(
  '',
  2,
  '/',
  '//',
  '/.',
  '.',
  '%20',
  '%00',
  '?',
  '?/open',
  '#',
  '#/../open',
  ';a',
  '\\',
  '::$DATA',
);
const leaf = fc.oneof(word('pay.txt'), word('pay.txt'), word('index.html'), fc.constant(''));
const spelling = fc.tuple(origin, slash, word('staff'), slash, leaf, ending).map((parts) => parts.join(''));

test.each(Object.entries(APPS))('no spelling of a path gets past %s', async (name, options) => {
  const { port } = await serve(options);
  expect((await rawRequest(port, '/%73taff/pay.txt', { headers: ['X-Key: yes'] })).body).toBe(SECRET);

  const staysOut = fc.asyncProperty(spelling, async (target) => {
    const { status, body } = await rawRequest(port, target);
    expect(body).not.toContain(SECRET);
    expect(status).toBeLessThan(500);
  });
  await fc.assert(staysOut, { seed: name.length, numRuns: 150 });
});
