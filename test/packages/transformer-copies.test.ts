import { join } from 'node:path';
import {
  bothWays,
  copyPackage,
  expectBothWays,
  expectHashHidden,
  installed,
  linkedApp,
  LISTEN,
  LOADED_LATE,
  RESULT_ONLY,
  serveApp,
  USER,
} from '../support/library-copies';
import { attempt, writeFiles } from '../support/outside';

const OWN_COPY = { 'class-transformer': installed('class-transformer') };

describe.each(['cjs', 'esm'] as const)('a %s app with its own copy of class-transformer', (format) => {
  it('has every decorator honoured', () => expectBothWays(linkedApp(bothWays(), OWN_COPY, format)));

  it('hides a field when it has no DTO', () => expectHashHidden(linkedApp(RESULT_ONLY, OWN_COPY, format)));

  it('hides a field when the copy is first loaded after a response', () =>
    expectHashHidden(linkedApp(LOADED_LATE, OWN_COPY, format)));
});

it("joins the decorators of a shared package's nested copy with those of the app's", async () => {
  const sources = {
    'node_modules/models/index.js': `
      import { Exclude, Transform } from 'class-transformer';
      export class Person { @Transform(({ value }) => value + '1') name = 'ann'; @Exclude() hash = 'secret'; }`,
    'main.js': `
      import { Controller, createApp, Get, OmitType } from 'tramline';
      import { Exclude, Transform } from 'class-transformer';
      import { Person } from 'models';
      class User extends Person { @Transform(({ value }) => value + '2') name = 'ann'; @Exclude() pin = 1; age = 3; }
      class Ageless extends OmitType(User, ['age']) {}
      @Controller() class Routes { @Get('/users') users() { return [new User(), new Ageless()]; } }
      ${LISTEN}`,
  };
  const folder = linkedApp(sources, OWN_COPY);
  copyPackage(join(folder, 'node_modules/models'), 'class-transformer');
  const { get } = await serveApp(folder);
  expect(await get('/users')).toEqual([{ name: 'ann12', age: 3 }, { name: 'ann12' }]);
});

it("sees what a library writes straight to the copy's tables", async () => {
  const main = `
    import { Controller, createApp, Get } from 'tramline';
    import { defaultMetadataStorage } from 'class-transformer/cjs/storage';
    @Controller() class Routes {
      @Get('/plain') plain() { return {}; }
      @Get('/user') user() {
        class User { name = 'ann'; hash = 'secret'; }
        const entry = { target: User, propertyName: 'hash', options: {} };
        defaultMetadataStorage._excludeMetadatas.set(User, new Map([['hash', entry]]));
        return new User();
      }
    }
    ${LISTEN}`;
  await expectHashHidden(linkedApp({ 'main.js': main }, OWN_COPY));
});

it('loads neither library to boot an app that uses neither', async () => {
  const main = `
    import { Controller, createApp, Get } from 'tramline';
    @Controller() class Routes { @Get() index() {} }
    createApp({ controllers: [Routes] }).then(() => console.log(Object.keys(require.cache).join('\\n')));`;
  const { stdout } = await attempt(linkedApp({ 'main.js': main }), process.execPath, ['main.js']);
  expect(stdout).toContain('main.js');
  expect(stdout).not.toMatch(/class-(transformer|validator)/);
});

it('holds under Jest, whose tests reset and isolate its modules', async () => {
  const tests = `
    const fetchUser = async ({ createApp, route }, makeUser) => {
      const app = await createApp({ controllers: [route('GET', '/plain', () => ({})), route('GET', '/', makeUser)] });
      const url = await app.listen(0);
      await fetch(url + '/plain');
      return (await fetch(url).finally(() => app.close())).json();
    };
    beforeEach(() => jest.resetModules());
    test.each(['./user.js', './nested/user.js'])('%s, loaded late', async (file) => {
      expect(await fetchUser(require('tramline'), () => new (require(file).User)())).toEqual({ name: 'ann' });
    });
    test('reset before the boot', async () => {
      const [tramline, { User }] = [require('tramline'), require('./user.js')];
      jest.resetModules();
      expect(await fetchUser(tramline, () => new User())).toEqual({ name: 'ann' });
    });
    test('isolated', async () => {
      let tramline, User;
      jest.isolateModules(() => { ({ User } = require('./user.js')); tramline = require('tramline'); });
      expect(await fetchUser(tramline, () => new User())).toEqual({ name: 'ann' });
    });`;
  const folder = linkedApp({ 'user.js': USER, 'nested/user.js': USER });
  copyPackage(join(folder, 'nested'), 'class-transformer');
  writeFiles(folder, { 'user.test.js': tests, 'jest.config.json': { transform: {} } });
  const { stderr } = await attempt(folder, process.execPath, [installed('jest/bin/jest.js'), '-i']);
  expect(stderr).toMatch(/Tests: +4 passed, 4 total/);
});
