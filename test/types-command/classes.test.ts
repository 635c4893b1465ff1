import { files, manifest, options } from './apps/classes';
import { list, object, ref, union } from './nodes';
import { readTypes, textOf, tsc, typedApp, type ReadTypes } from './typed-app';

let root: string;
let read: ReadTypes;
beforeAll(async () => (read = await readTypes((root = typedApp(files, options, manifest)))), 120_000);

it('writes a file that compiles, with no path of this machine', async () => {
  expect(read).toMatchObject({ status: 0, stderr: '' });
  expect(textOf(root)).not.toContain(root);
  expect(await tsc(root, '--noEmit')).toMatchObject({ status: 0, stdout: '' });
}, 120_000);

it('lists the controllers as scan() finds them, and by folder', () => {
  const admin = ['./admin/b.controller#Z', './admin/b.controller#B', './admin/deep/c.controller#default'];
  const tasks = ['Tasks', 'Packaged', 'Made'].map((name) => `./tasks.controller#${name}`);
  expect(read.controllers).toEqual([...admin, './moved#Moved', ...tasks]);
  expect(read.controllersIn('admin')).toEqual(admin);
  expect(read.controllersIn('admin/deep')).toEqual(admin.slice(2));
  expect(() => read.controllersIn('admn')).toThrow('no controller below "admn"');
  expect(() => read.controllersIn('constructor')).toThrow('no controller below');
});

it('imports nothing that starts the app, tests it, or needs a development package', () => {
  expect(textOf(root)).not.toMatch(/'\.\/(app|main|seed|a\.test|fake)'/);
  expect(read.classNamed('Spare')).toBeDefined();
  expect(read.classNamed('Unrelated')).toBeUndefined();
});

it.each(['Service', 'Heir'])('knows what %s injects', (name) => {
  expect(read.classNamed(name)).toEqual({
    class: `./services#${name}`,
    name,
    inject: [
      { class: './one/store#default' },
      { class: './two/store#Second' },
      { class: 'typeorm#DataSource' },
      { text: 'Repository<Plain>' },
      { class: 'tramline#Validator' },
      { text: 'Mailer', optional: true },
    ],
    properties: { clock: { class: './services#Clock' }, logger: { class: 'tramline#AppLogger', optional: true } },
  });
});

it("reads a listed provider's constructor, and not one that is inherited from a library", () => {
  expect(read.classNamed('Listed')).toMatchObject({ inject: [{ class: './services#Clock' }] });
  expect(read.classNamed('Bus').inject).toBeUndefined();
});

it.each(['Plain', 'Settings', 'Compiled', 'Named'])('describes %s, which is only named in a call', (name) => {
  expect(read.classNamed(name).instance).toEqual(ref(name));
});

it("reads a handler's parameters and doc comment", () => {
  expect(read.classNamed('Tasks').description).toBe('All about tasks.');
  expect(read.classNamed('Tasks').methods.one).toEqual({
    summary: 'Finds one task.',
    description: 'See Tasks, or write to a@b.example.',
    deprecated: true,
    parameters: [
      { type: 'number', description: 'Its number.' },
      { type: 'number', optional: true },
      {},
      {},
      { class: './services#Clock' },
      { type: 'string', optional: true },
    ],
    returns: 'any',
  });
});

it("gives inherited methods the subclass's type arguments", () => {
  const { add, all, help } = read.classNamed('Tasks').methods;
  const task = object({ title: 'string' });
  expect(add).toEqual({ summary: 'Adds one.', parameters: [{ type: task }], returns: task });
  expect(all.returns).toEqual(list(object({ title: 'string', extra: 'number' })));
  expect(help).toBeUndefined();
  expect(read.classNamed('Made').methods.all.returns).toEqual(list('string'));
});

it('reads a base class in a package', () => {
  const { inject, methods } = read.classNamed('Packaged');
  expect(inject).toEqual([{ class: 'kit#Store' }]);
  expect(methods).toEqual({ one: { parameters: [{ type: 'number' }], returns: object({ id: 'number' }) } });
});

it("imports a package's class only if it is there at run time", () => {
  const classOf = (name: string) => read.types.named[name].type.class;
  expect(['Parcel', 'Address', 'Inner', 'OnlyType'].map(classOf)).toEqual([
    'kit#Parcel',
    'kit#Address',
    undefined,
    undefined,
  ]);
});

it('tells what each interceptor answers with', () => {
  const results = read.types.interceptors.map(({ interceptor, returns }: any) => [interceptor.split('#')[1], returns]);
  expect(Object.fromEntries(results)).toEqual({
    same: 'next',
    timed: 'next',
    wraps: object({ data: 'next', at: 'date', ok: 'boolean' }),
    chained: object({ data: 'next' }),
    sometimes: union('next', object({ list: list('next') })),
    Envelope: union('undefined', { kind: 'reply' }, object({ data: 'next' })),
    changes: 'any',
    spreads: 'any',
    opaque: 'any',
  });
});
