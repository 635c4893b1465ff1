import { readFileSync, utimesSync } from 'node:fs';
import { join, relative } from 'node:path';
import { folderWith } from '../files/folder';
import { sameAsExpress, withEach, type Case, type Handler } from './side-by-side';

const root = folderWith({
  'a.txt': '0123456789',
  'empty.txt': '',
  '100% é?.bin': 'odd',
  '.env': 'dot',
  'docs/index.html': 'index',
  'docs/page.html': 'page',
  'views/page.tpl': 'page',
  'views/list/index.tpl': 'list',
  'views/other.alt': 'other',
});
const text = join(root, 'a.txt');
const MODIFIED = 'Mon, 01 Jan 2024 00:00:00 GMT';
const EARLIER = 'Sun, 31 Dec 2023 00:00:00 GMT';
utimesSync(text, new Date(MODIFIED), new Date(MODIFIED));

const named = (...names: string[]) => names.map((name) => ({ url: `/?name=${encodeURIComponent(name)}` }));
const withOptions = (options: object, ...names: string[]): Case => [
  `with ${JSON.stringify(options)}`,
  (req, res) => res.sendFile(req.query.name, { root, ...options }),
  ...named(...names),
];
const reportTo = (res: any) => (error: any) => error && res.status(200).json([error.code, error.status]);

describe('sendFile is that of Express', () => {
  sameAsExpress([
    ['an absolute path', (_, res) => res.sendFile(text), {}, { method: 'HEAD' }, { method: 'POST' }],
    [
      'ranges',
      (_, res) => res.sendFile(text),
      ...withEach('range', 'bytes=2-4', 'bytes=-3', 'bytes=8-99', 'bytes=50-', 'bytes=0-1,5-6', 'rows=1-2'),
      ...[MODIFIED, EARLIER, '"old"'].map((value) => ({ headers: { range: 'bytes=0-1', 'if-range': value } })),
    ],
    [
      'conditions',
      (_, res) => res.sendFile(text),
      ...withEach('if-modified-since', MODIFIED, EARLIER),
      ...withEach('if-unmodified-since', MODIFIED, EARLIER),
      ...withEach('if-none-match', '*', '"old"'),
      ...withEach('if-match', '*', '"old"'),
    ],
    withOptions({}, 'a.txt', '/a.txt', 'empty.txt', '100% é?.bin', 'docs/', 'docs/../a.txt'),
    withOptions({}, 'missing', '../a.txt', '.env', 'a.txt\0', 'a.txt/', 'a.txt/b', 'x'.repeat(300)),
    withOptions({ dotfiles: 'allow' }, '.env'),
    withOptions({ dotfiles: 'deny' }, '.env'),
    withOptions({ maxAge: '1d', immutable: true }, 'a.txt'),
    withOptions({ maxAge: 5500, lastModified: false, acceptRanges: false }, 'a.txt'),
    withOptions({ cacheControl: false, start: 2, end: 5 }, 'a.txt'),
    withOptions({ extensions: ['html'], index: 'page.html' }, 'docs/page', 'docs/'),
    withOptions({ headers: { 'X-A': 'a', 'Content-Type': 'text/x-own', 'Cache-Control': 'no-store' } }, 'a.txt', 'no'),
    ['an earlier status and type stay', (_, res) => res.status(404).type('html').sendFile(text)],
    [
      'a callback takes the errors',
      (req, res) => res.sendFile(req.query.name, { root, headers: { 'X-A': 'a' } }, reportTo(res)),
      ...named('a.txt', 'missing', 'docs', '../a.txt'),
    ],
    ['a callback in place of the options', (_, res) => res.sendFile(join(root, 'missing'), reportTo(res))],
    ['refuses a relative path', (_, res) => res.sendFile('a.txt')],
    ['refuses no path', (_, res) => res.sendFile()],
    ['refuses a path that is no string', (_, res) => res.sendFile(5, { root })],
    ['refuses a bad option', (_, res) => res.sendFile(text, { dotfiles: 'maybe' })],
  ]);
});

describe('download is that of Express', () => {
  sameAsExpress([
    ['a path', (_, res) => res.download(text), {}, { headers: { range: 'bytes=0-1' } }],
    ['a relative path', (_, res) => res.download(relative(process.cwd(), text))],
    ['a name', (req, res) => res.download(text, req.query.name), ...named('b.pdf', 'x/履歴 é.txt', '')],
    ['options', (req, res) => res.download(req.query.name, { root, maxAge: 1000 }), ...named('a.txt', '../a', '.env')],
    ['no name, and options', (_, res) => res.download('a.txt', null, { root })],
    ['headers', (_, res) => res.download(text, 'b', { headers: { 'X-A': 'a', 'content-disposition': 'inline' } })],
    ['a callback second', (_, res) => res.download(join(root, 'missing'), reportTo(res))],
    ['a callback third', (_, res) => res.download('missing', { root }, reportTo(res))],
    ['a callback fourth', (_, res) => res.download('missing', 'b.txt', { root }, reportTo(res))],
  ]);
});

describe('render is that of Express', () => {
  const engine = (file: string, options: any, done: (error: unknown, html?: string) => void) => {
    const { a, b, c, cache, settings, fault } = options;
    if (fault === 'throw') throw new RangeError();
    if (fault) return done(new TypeError());
    done(null, JSON.stringify([readFileSync(file, 'utf8'), a, b, c, cache, settings.views, settings['view engine']]));
  };
  const views = join(root, 'views');
  const setLocals: Handler = (req, res, next) => {
    Object.assign(req.app.locals, { a: 'app', b: 'app', c: 'app' });
    Object.assign(res.locals, { b: 'res', c: 'res' });
    next();
  };
  const wrapFor = (res: any) => (error: unknown, html: string) => res.json([error && 'error', html]);

  sameAsExpress(
    [
      ['names', (req, res) => res.render(req.query.name), ...named('page', 'page.tpl', 'list', 'other.alt', './page')],
      ['an absolute name in the root', (_, res) => res.render(join(views, 'page'))],
      ['data over locals', (_, res) => res.status(201).render('page', { c: 'data', cache: true })],
      ['the view cache setting', (req, res) => req.app.enable('view cache') && res.render('page')],
      ['a callback', (req, res) => res.render(req.query.name, wrapFor(res)), ...named('page', 'missing')],
      ['data and a callback', (_, res) => res.render('page', { c: 1 }, wrapFor(res))],
      ['app.render', (req, res) => req.app.render('page', { c: 1 }, wrapFor(res))],
      ['app.render without data', (req, res) => req.app.render('missing', wrapFor(res))],
      ['fails for a missing view', (_, res) => res.render('missing')],
      ['fails with its engine', (req, res) => res.render('page', { fault: req.query.name }), ...named('throw', 'done')],
    ],
    {
      before: [setLocals],
      options: { views: { root: views, engine: 'tpl', engines: { tpl: engine, '.alt': engine } } },
      configure: (app) => app.set('views', views).set('view engine', 'tpl').engine('tpl', engine).engine('alt', engine),
    },
  );
});
