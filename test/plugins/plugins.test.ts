import {
  BootError,
  Catch,
  createMetadata,
  group,
  Injectable,
  mount,
  NotFoundError,
  plugin,
  route,
  token,
} from 'tramline';
import { boot, bootProblems, serve } from '../support/serve';

const Setting = token<string>('Setting');
const setting = (useValue: string) => ({ provide: Setting, useValue });

test("a plugin's steps run before the app's, after those of the plugins that it lists, and once", async () => {
  const ran: string[] = [];
  const stepsOf = (name: string) => ({
    middleware: [(_req, _res, next) => (ran.push(`middleware ${name}`), next())],
    guards: [() => ran.push(`guard ${name}`) > 0],
    interceptors: [(_ctx, next) => (ran.push(`interceptor ${name}`), next())],
  });
  const base = plugin({ name: 'base', ...stepsOf('base') });
  const first = plugin({ name: 'first', plugins: [base], ...stepsOf('first') });
  const second = plugin({ name: 'second', plugins: [base], ...stepsOf('second') });
  const { http } = await serve({
    plugins: [first, second, first],
    ...stepsOf('app'),
    controllers: [route('GET', '/', () => 'ok')],
  });
  await http.get('/').expect(200);
  expect(ran).toEqual(
    ['middleware', 'guard', 'interceptor'].flatMap((kind) =>
      ['base', 'first', 'second', 'app'].map((name) => `${kind} ${name}`),
    ),
  );
});

test("its filters are asked first, unless the app's is for a nearer error class", async () => {
  @Catch(NotFoundError)
  class Missing {
    catch = () => 'app, by class';
  }
  const { http } = await serve({
    plugins: [plugin({ name: 'errors', filters: [() => 'plugin'] })],
    filters: [() => 'app', Missing],
    controllers: [route('GET', '/', () => JSON.parse('{'))],
  });
  await http.get('/').expect(500, 'plugin');
  await http.get('/none').expect(404, 'app, by class');
});

test("its routes and mounts get the app's prefix, outlast an update, and its steps can be skipped", async () => {
  const refuse = ({ query }) => 'key' in query;
  const status = plugin({
    name: 'status',
    guards: [refuse],
    middleware: [mount('/ping', (_req, res) => res.send('pong'))],
    controllers: [route('GET', '/status', () => 'up')],
  });
  const { app, http } = await serve({ prefix: '/api', plugins: [status] });
  await app.update({
    controllers: [group({ skip: [refuse], controllers: [route('GET', '/open', () => 'open')] })],
    middleware: [],
  });
  await http.get('/api/status').expect(403);
  await http.get('/api/status?key').expect('up');
  await http.get('/api/ping').expect('pong');
  await http.get('/api/open').expect('open');
});

test("its providers are seen everywhere, and the app's replace them without their being made", async () => {
  const useFactory = jest.fn(() => 'plugin');
  const plugins = [plugin({ name: 'settings', providers: [{ provide: Setting, useFactory }] })];
  expect((await boot({ plugins, providers: [setting('app')] })).app.resolve(Setting)).toBe('app');
  expect((await boot({ plugins, overrides: [setting('test')] })).app.resolve(Setting)).toBe('test');
  expect(useFactory).not.toHaveBeenCalled();
  expect((await boot({ plugins })).app.resolve(Setting)).toBe('plugin');
});

const makeOne = () => plugin({ name: 'one' });
const providing = (name: string) => plugin({ name, providers: [setting(name)] });

test.each<[code: string, text: string, options: any]>([
  ['BAD_PLUGIN', 'call it', { plugins: [makeOne] }],
  ['BAD_PLUGIN', 'import cycle', { plugins: [undefined] }],
  ['BAD_PLUGIN', 'plugin({ name })', { plugins: [{ name: 'plain' }] }],
  ['BAD_PLUGIN', 'no name', { plugins: [plugin({} as any)] }],
  ['BAD_PLUGIN', 'Oops', { plugins: [plugin({ name: 'a', check: () => Promise.reject(new Error('Oops.')) })] }],
  [
    'BAD_PLUGIN',
    'a code, a message and a fix',
    { plugins: [plugin({ name: 'a', check: (boot) => boot.problem({} as any) })] },
  ],
  ['DUPLICATE_PLUGIN', 'called one', { plugins: [makeOne(), plugin({ name: 'two', plugins: [makeOne()] })] }],
  ['PLUGINS_CONFLICT', 'plugin a', { plugins: [providing('a'), providing('b')] }],
  ['UNKNOWN_OPTION', 'Did you mean guards', { plugins: [plugin({ name: 'a', gaurds: [] } as any)] }],
  ['BAD_STEP', 'a guard', { plugins: [plugin({ name: 'a', guards: [7 as any] })] }],
  ['BAD_OPTION', "the app's plugins", { controllers: [makeOne()] }],
  [
    'BAD_MARKER',
    'without calling it',
    { plugins: [plugin({ name: 'a', check: (boot) => boot.find(createMetadata('a')(1) as any) })] },
  ],
])('%s that mentions %s', async (code, text, options) => {
  const problems = await bootProblems(options);
  expect(problems).toMatchObject([{ code, position: expect.stringMatching(/test[\\/].+\.ts:\d+:\d+$/) }]);
  expect(`${problems[0].message} ${problems[0].fix}`).toContain(text);
});

test('the app may settle a conflict between plugins', async () => {
  const { app } = await boot({ plugins: [providing('a'), providing('b')], providers: [setting('app')] });
  expect(app.resolve(Setting)).toBe('app');
});

test('a plugin can warn, and its provider can throw problems of its own', async () => {
  const problem = { code: 'NO_KEY', message: 'There is no key.', fix: 'Set one.' };
  const { logs } = await boot({
    plugins: [plugin({ name: 'mail', check: (boot) => boot.warning({ ...problem, where: 'mail({ key })' }) })],
  });
  expect(logs).toMatchObject([
    { level: 'warn', code: 'NO_KEY', message: expect.stringContaining('NO_KEY in mail({ key })') },
  ]);

  @Injectable()
  class Mailer {
    onStart() {
      throw new BootError([{ ...problem, where: 'MAIL_KEY', position: undefined }]);
    }
  }
  expect(await bootProblems({ plugins: [plugin({ name: 'mail', providers: [Mailer] })] })).toMatchObject([problem]);
});
