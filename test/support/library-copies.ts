// Apps outside the checkout that have copies of class-transformer or class-validator of their own.
import { transformSync } from 'esbuild';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, emptyFolder, startServer, writeFiles } from './outside';

export const installed = (name: string) => join(checkout, 'node_modules', name);

/** Gives `folder` a copy of a package. */
export function copyPackage(folder: string, name: string, from = installed(name)) {
  cpSync(from, join(folder, 'node_modules', name), { recursive: true, filter: (path) => !path.endsWith('.map') });
}

/** An app whose Tramline is a link to the checkout, as `npm link` makes. It shares the libraries that it does not copy. */
export function linkedApp(
  sources: Record<string, string>,
  copies: Record<string, string> = {},
  format: 'cjs' | 'esm' = 'cjs',
) {
  const folder = emptyFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(checkout, join(folder, 'node_modules/tramline'));
  for (const name of ['class-transformer', 'class-validator', 'validator', 'libphonenumber-js']) {
    if (copies[name]) copyPackage(folder, name, copies[name]);
    else symlinkSync(installed(name), join(folder, 'node_modules', name));
  }
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } };
  const compile = (source: string) =>
    transformSync(source, { loader: 'ts', target: 'node20', format, tsconfigRaw }).code;
  writeFiles(folder, Object.fromEntries(Object.entries(sources).map(([name, source]) => [name, compile(source)])));
  writeFiles(folder, { 'package.json': { type: format === 'esm' ? 'module' : 'commonjs' } });
  return folder;
}

export const LISTEN = `createApp({ controllers: [Routes] }).then((app) => app.listen(0)).then(console.log)`;

export const USER = `
  import { Exclude } from 'class-transformer';
  export class User { name = 'ann'; @Exclude() hash = 'secret'; }`;

/** Its only use of either library is one `@Exclude`, in a file that is loaded before Tramline. */
export const RESULT_ONLY = {
  'user.js': USER,
  'main.js': `
    import { User } from './user.js';
    import { Controller, createApp, Get } from 'tramline';
    @Controller() class Routes { @Get('/user') user() { return new User(); } }
    ${LISTEN}`,
};

/** It imports the result's class while it serves the second request. */
export const LOADED_LATE = {
  'user.js': USER,
  'main.js': `
    import { Controller, createApp, Get } from 'tramline';
    @Controller() class Routes {
      @Get('/plain') plain() { return { plain: true }; }
      @Get('/user') async user() { const loaded = await import('./user.js'); return new (loaded.default ?? loaded).User(); }
    }
    ${LISTEN}`,
};

/** It uses each of the four decorators, in both directions, and on a derived class. */
export const bothWays = ({ transform = '({ value }) => value + "!"', toPlain = 'instanceToPlain' } = {}) => ({
  'main.js': `
    import { Body, Controller, createApp, Get, PartialType, Post } from 'tramline';
    import { ${toPlain}, Exclude, Expose, Transform, Type } from 'class-transformer';
    import { IsOptional, IsString, ValidateNested } from 'class-validator';
    class Address { @IsString() city: string; }
    class Account {
      @Transform(${transform}, { toClassOnly: true }) @IsString() name: string;
      @Expose({ name: 'nick_name' }) @IsString() nick: string;
      @Exclude() @IsOptional() @IsString() role?: string;
      @Type(() => Address) @ValidateNested() address: Address;
    }
    class Changes extends PartialType(Account) {}
    class User { name = 'ann'; @Exclude() hash = 'secret'; }
    @Controller() class Routes {
      @Get('/user') user() { return new User(); }
      @Get('/own') own() { return ${toPlain}(Object.assign(new Changes(), { name: 'ann', role: 'admin' })); }
      @Post('/accounts') add(@Body(Account) account) { return { ...account }; }
      @Post('/changes') change(@Body(Changes) changes) { return { ...changes }; }
    }
    ${LISTEN}`,
});

export async function serveApp(folder: string, args = ['main.js']) {
  const { url, output } = await startServer(folder, process.execPath, args);
  const get = async (path: string) => (await fetch(url + path)).json();
  const post = async (path: string, body: object) => {
    const headers = { 'content-type': 'application/json' };
    return (await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) })).json();
  };
  return { get, post, output };
}

export async function expectHashHidden(folder: string, args?: string[]) {
  const { get, output } = await serveApp(folder, args);
  await get('/plain');
  expect(await get('/user')).toEqual({ name: 'ann' });
  expect(output()).not.toMatch(/TRANSFORMER_COPY|Warning: Accessing/);
}

export async function expectBothWays(folder: string, args?: string[]) {
  const { get, post, output } = await serveApp(folder, args);
  const sent = { name: 'ann', nick_name: 'a', role: 'admin', address: { city: 'Graz', extra: 1 } };
  const taken = { name: 'ann!', nick: 'a', address: { city: 'Graz' } };
  expect(await get('/user')).toEqual({ name: 'ann' });
  expect(await get('/own')).toEqual({ name: 'ann' });
  expect(await post('/accounts', sent)).toEqual(taken);
  expect(await post('/changes', sent)).toEqual(taken);
  expect(output()).not.toMatch(/TRANSFORMER_COPY|Warning: Accessing/);
}
