import { bootProblems, serve } from '../support/serve';
import { generatedApp } from './generated';

const { options, load } = generatedApp('injection');

test('constructors, properties and parameters are injected by their types', async () => {
  const { http } = await serve(options());
  await http.get('/time').expect(['noon', 'noon', 'noon', 'UTC', 'undefined']);
});

test('an optional dependency is injected if it is provided', async () => {
  const { http } = await serve(options({ providers: [{ provide: load('services').Mailer, useValue: 'post' }] }));
  expect((await http.get('/time')).body[4]).toBe('post');
});

test("a test's subclass inherits the constructor", async () => {
  const { Base } = load('services');
  const { http } = await serve(options({ overrides: [{ provide: Base, useClass: class extends Base {} }] }));
  expect((await http.get('/time')).body[1]).toBe('noon');
});

test('an interface is reported by its name', async () => {
  expect(await bootProblems(options({ providers: [load('services').NeedsInterface] }))).toMatchObject([
    { code: 'NOT_A_CLASS', message: expect.stringContaining('Settings') },
  ]);
});

test("one app's types are not another's", async () => {
  await serve(options());
  const codes = (await bootProblems(options({ types: undefined }))).map(({ code }) => code);
  expect(new Set(codes)).toEqual(new Set(['ERASED_DEPENDENCY']));
});
