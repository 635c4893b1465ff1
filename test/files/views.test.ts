import flash from 'connect-flash';
import { engine as handlebars } from 'express-handlebars';
import session from 'express-session';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { redirect, route, view, type Context, type Middleware, type ViewOptions } from 'tramline';
import { bootProblems, serve } from '../support/serve';
import { folderWith } from './folder';

const engines: ViewOptions['engines'] = {
  tpl: (file, values, done) =>
    done(
      null,
      readFileSync(file, 'utf8').replace(/\{(\w+)\}/g, (_, name: string) => String(values[name])),
    ),
};
const outer = folderWith({
  'secret.tpl': 'SECRET',
  'views.tpl': 'SECRET',
  'views/home.tpl': '{site}: {user} [{notice}] {title}',
  'views/docs/index.tpl': 'any document',
  'views/docs/api/auth.tpl': 'about auth',
  'views/gone.tpl': 'gone: {path}',
  'theme/gone.tpl': 'themed',
});
const views = { root: join(outer, 'views'), engine: 'tpl', engines };
const named = route('GET', '/', ({ query }) => view(query.name as string));

test('the user and a flash message reach every template without being passed', async () => {
  const share: Middleware['use'] = (req, res, next) => {
    Object.assign(res.locals, { user: 'Ada', notice: req.flash('notice'), title: 'untitled' });
    next();
  };
  const save = ({ req }: Context) => {
    req.flash('notice', 'Saved');
    return redirect('/', 303);
  };
  const { app, url } = await serve({
    views,
    middleware: [session({ secret: 'test', resave: false, saveUninitialized: false }), flash(), share],
    controllers: [route('GET', '/', () => view('home', { title: 'Home' })), route('POST', '/', save)],
  });
  Object.assign(app.locals, { site: 'Shop', user: 'nobody' });
  const browser = supertest.agent(url);
  await browser.post('/').expect(303);
  await browser.get('/').expect('Content-Type', 'text/html; charset=utf-8').expect(200, 'Shop: Ada [Saved] Home');
  await browser.get('/').expect(200, 'Shop: Ada [] Home');
});

test('the nearest existing template of a path is used', async () => {
  const nearest = ({ params }: Context) => {
    const parts = params.path!.split('/');
    return view(parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('/')));
  };
  const { http } = await serve({ views, controllers: [route('GET', '/*path', nearest)] });
  await http.get('/docs/api/auth').expect(200, 'about auth');
  await http.get('/docs/api/auth/v1.2').expect(200, 'about auth');
  await http.get('/docs/api/other').expect(200, 'any document');
});

test('roots are tried in turn', async () => {
  const { http } = await serve({ views: { ...views, root: [join(outer, 'theme'), views.root] }, controllers: [named] });
  await http.get('/?name=gone').expect(200, 'themed');
  await http.get('/?name=docs').expect(200, 'any document');
});

test("a filter's view has the error's status", async () => {
  const { http } = await serve({
    views,
    filters: [(_: unknown, { req }: Context<any>) => view('gone', { path: req.path })],
  });
  await http.get('/nope').expect(404, 'gone: /nope');
});

test.each(['../secret', '../secret.tpl', 'docs/../../secret', join(outer, 'secret'), '..', 'home\0'])(
  'the name %j is a 404',
  async (name) => {
    const { http } = await serve({ views, controllers: [named] });
    await http.get('/').query({ name }).expect(404);
  },
);

test.each(['missing', '.', ''])(
  'the missing view %j is a 500, and only the log says where it was sought',
  async (name) => {
    const { http, logs } = await serve({ views, controllers: [named] });
    const { text } = await http.get('/').query({ name }).expect(500);
    expect(text).not.toContain(outer);
    expect(logs).toMatchObject([{ err: { message: `There is no view "${name}" in ${views.root}.` } }]);
  },
);

test('a view without the views option, or whose engine rejects, is a logged 500', async () => {
  const rejecting = { ...views, engines: { tpl: () => Promise.reject(new Error('broken')) } };
  for (const [given, message] of [[undefined, 'no views option'] as const, [rejecting, 'broken'] as const]) {
    const { http, logs } = await serve({ views: given, controllers: [named] });
    await http.get('/?name=home').expect(500);
    expect(logs[0]!.err.message).toContain(message);
  }
});

describe.each<[string, Record<string, string>, () => ViewOptions['engines']]>([
  [
    'ejs',
    { 'page.ejs': '<%- include("frame", { body: name }) %>', 'frame.ejs': '<main><%= body %></main>' },
    () => ({}),
  ],
  ['pug', { 'page.pug': 'extends frame\nblock body\n  = name', 'frame.pug': 'main\n  block body' }, () => ({})],
  [
    'handlebars',
    { 'page.handlebars': '{{name}}', 'layouts/main.handlebars': '<main>{{{body}}}</main>' },
    () => ({ handlebars: handlebars() }),
  ],
])('%s', (engine, files, enginesOf) => {
  afterEach(() => void (process.env.NODE_ENV = 'test'));

  test.each([
    ['development', 'edited'],
    ['production', '&lt;Ada'],
  ])('renders in a layout, and in %s shows %j after an edit', async (env, afterEdit) => {
    process.env.NODE_ENV = env;
    const root = folderWith(files);
    const { http } = await serve({
      views: { root, engine, engines: enginesOf() },
      controllers: [route('GET', '/', () => view('page', { name: '<Ada' }))],
    });
    await http.get('/').expect(200, '<main>&lt;Ada</main>');
    writeFileSync(join(root, `page.${engine}`), 'edited');
    expect((await http.get('/').expect(200)).text).toContain(afterEdit);
  });
});

test("an engine is found among the app's own packages", async () => {
  const app = folderWith({
    'node_modules/own-engine/index.js': 'exports.__express = (file, options, done) => done(null, "own");',
    'views/a.html': '',
  });
  const own = { root: join(app, 'views'), engine: 'html', engines: { html: 'own-engine' } };
  const { http } = await serve({ views: own, controllers: [named] });
  await http.get('/?name=a').expect(200, 'own');
});

test.each<[object, string]>([
  [{ ...views, root: join(outer, 'nope') }, 'There is no folder'],
  [{ engine: 'ejs' }, 'root'],
  [{ ...views, engine: 'not-installed' }, 'is not installed'],
  [{ ...views, engine: 'cors' }, '__express'],
  [{ ...views, engine: () => {} }, 'belongs in engines'],
  [{ ...views, engines: { tpl: undefined } }, 'The engine for .tpl'],
  [{ ...views, layout: 'main' }, 'views.layout'],
])('bad view options stop the boot (%#)', async (given, text) => {
  const problems = await bootProblems({ views: given as ViewOptions });
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining(text)]);
});
