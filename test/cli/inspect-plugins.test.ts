import { filesOfPage } from '../support/manual';
import { compilerOptions, controller, linkedApp, tramline } from './linked-app';

/** Reading and checking types is the slow part of a build, and dev.test.ts covers it. */
const tsconfig = { compilerOptions: { ...compilerOptions, noCheck: true, noResolve: true, lib: ['es5'] } };

describe('an app with plugins', () => {
  let root: string;

  beforeAll(() => {
    root = linkedApp({
      'tsconfig.json': tsconfig,
      'src/app.ts': `
        import { Controller, defineApp, Get, mount, plugin, Skip, UseGuards } from 'tramline';
        const session = () => {}, signedIn = () => true, staff = () => true, findUser = () => {};
        const timing = () => {}, report = () => {}, count = () => {}, cors = () => {};
        const auth = plugin({
          name: 'auth',
          middleware: [session],
          guards: [signedIn, () => true],
          params: { user: findUser },
        });
        const metrics = plugin({
          name: 'metrics',
          plugins: [auth],
          middleware: [mount('/metrics', () => {})],
          interceptors: [timing],
          filters: [report],
          finalizers: [count, () => {}, () => {}],
        });
        @Controller('/users') class Users {
          @Get('/:user') @UseGuards(staff) one() {}
          @Get() @Skip(signedIn, timing) list() {}
        }
        export default defineApp({
          plugins: [metrics, plugin({ name: 'events' })],
          middleware: [cors, mount('/legacy', () => {})],
          guards: [() => true],
          controllers: [Users],
        });`,
    });
  });

  it('names the plugin of each guard and mount, and lists the steps of each plugin', async () => {
    expect((await tramline(root, ['routes'])).stdout).toBe(`VERB  PATH          HANDLER     GUARDS
GET   /users        Users.list  anonymous (plugin auth), anonymous
GET   /users/:user  Users.one   signedIn (plugin auth), anonymous (plugin auth), anonymous, staff

Mounts in the app's middleware answer before any guard:
  mount(/metrics) (plugin metrics)
  mount(/legacy)

Plugins and their steps:
  auth     middleware    session
           guards        signedIn, anonymous
           resolvers     findUser
  metrics  middleware    mount(/metrics)
           interceptors  timing
           filters       report
           finalizers    count, anonymous, anonymous
  events   -
`);
  });

  it('keeps the lists of names in the JSON, and says which of their items came from a plugin', async () => {
    const { stdout, stderr } = await tramline(root, ['routes', '--json']);
    const [list, one] = JSON.parse(stdout);
    expect(one).toMatchObject({
      middleware: ['session', 'cors'],
      guards: ['signedIn', 'anonymous', 'anonymous', 'staff'],
    });
    expect(one.pluginSteps).toEqual([
      { plugin: 'auth', list: 'middleware', index: 0, name: 'session' },
      { plugin: 'auth', list: 'guards', index: 0, name: 'signedIn' },
      { plugin: 'auth', list: 'guards', index: 1, name: 'anonymous' },
      { plugin: 'auth', list: 'resolvers', index: 0, name: 'findUser' },
      { plugin: 'metrics', list: 'interceptors', index: 0, name: 'timing' },
      { plugin: 'metrics', list: 'filters', index: 0, name: 'report' },
      { plugin: 'metrics', list: 'finalizers', index: 0, name: 'count' },
      { plugin: 'metrics', list: 'finalizers', index: 1, name: 'anonymous' },
      { plugin: 'metrics', list: 'finalizers', index: 2, name: 'anonymous' },
    ]);
    expect(list.pluginSteps.filter((step: { list: string }) => /guards|interceptors/.test(step.list))).toEqual([
      { plugin: 'auth', list: 'guards', index: 0, name: 'anonymous' },
    ]);
    expect(stderr).toContain('mount(/metrics) (plugin metrics)');
  });

  async function chainOf(url: string) {
    const { stdout } = await tramline(root, ['explain', 'GET', url]);
    const lines = stdout.split('Chain\n')[1].trimEnd().split('\n');
    return lines.map((line) => line.trim().split(/ {2,}/).slice(0, 3));
  }

  it('explains which plugin each step of a request came from', async () => {
    expect(await chainOf('/users/7')).toEqual([
      ['middleware', 'session', 'plugin auth'],
      ['middleware', 'cors', 'app'],
      ['guard', 'signedIn', 'plugin auth'],
      ['guard', 'anonymous', 'plugin auth'],
      ['guard', 'anonymous', 'app'],
      ['guard', 'staff', 'method Users.one'],
      ['resolver', 'findUser', 'plugin auth'],
      ['interceptor', 'timing', 'plugin metrics'],
      ['handler', 'Users.one'],
      ['filter', 'report', 'plugin metrics'],
      ['finalizer', 'count', 'plugin metrics'],
      ['finalizer', 'anonymous', 'plugin metrics'],
      ['finalizer', 'anonymous', 'plugin metrics'],
    ]);
  });

  it('does so too for a request that no route takes', async () => {
    expect(await chainOf('/metrics')).toContainEqual(['middleware', 'mount(/metrics)', 'plugin metrics']);
  });
});

it('adds nothing to the JSON of an app without plugins', async () => {
  const root = linkedApp({ 'tsconfig.json': tsconfig, 'src/tea.controller.ts': controller('Tea') });
  const steps = { middleware: [], guards: [], resolvers: [], interceptors: [], filters: [], finalizers: [] };
  const route = { method: 'GET', path: '/tea', controller: 'Tea', handler: 'list', ...steps };
  expect((await tramline(root, ['routes', '--json'])).stdout).toBe(`${JSON.stringify([route], null, 2)}\n`);
});

describe('check', () => {
  it.each(['commonjs', 'module'])("prints a plugin's problem at the decorator's source, in %s", async (type) => {
    const files = {
      'tsconfig.json': tsconfig,
      'src/events.ts': filesOfPage('extending.md')['events.ts'],
      'src/receipts.ts': [
        "import { Injectable } from 'tramline';",
        "import { OnEvent } from './events.js';",
        'interface LeavesNoOutput {}',
        '@Injectable()',
        "@OnEvent('order.placed')",
        'export class Receipts { constructor() { process.exit(9); } }',
      ].join('\n'),
      'src/app.ts': `
        import { defineApp } from 'tramline';
        import { events } from './events.js';
        import { Receipts } from './receipts.js';
        export default defineApp({ plugins: [events], providers: [Receipts] });`,
    };
    const { status, stderr } = await tramline(linkedApp(files, { type }), ['check']);
    expect(stderr).toContain('The app cannot boot: 1 problem.');
    expect(stderr).toContain('EVENT_ON_CLASS in Receipts');
    expect(stderr).toMatch(/at .*src\/receipts\.ts:5:\d+/);
    expect(stderr).toMatch(/@OnEvent stands on a class\.[^]*Put it on a method\./);
    expect(status).toBe(1);
  });

  it("prints a plugin's warning at the plugin, and passes", async () => {
    const root = linkedApp({
      'tsconfig.json': tsconfig,
      'src/app.ts': `import { defineApp, plugin } from 'tramline';
        const finding = { code: 'NO_SENDER', message: 'No sender is set.', fix: 'Set one.' };
        const mail = plugin({ name: 'mail', check: (boot) => boot.warning(finding) });
        export default defineApp({ plugins: [mail] });`,
    });
    const { status, stderr } = await tramline(root, ['check']);
    expect(stderr).toMatch(/NO_SENDER in plugin mail[^]*src\/app\.ts:3:/);
    expect(status).toBe(0);
  });
});
