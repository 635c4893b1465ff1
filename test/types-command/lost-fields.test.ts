import { readTypes, typedApp } from './typed-app';

const losing = {
  fallback: 'return find() ?? {};',
  nested: 'const user = find() || {}; return { user };',
  branch: 'return coin ? detail : summary;',
  returns: 'if (coin) return [detail]; return [summary];',
  called: 'return await either();',
  mapped: 'return [1].map(() => (coin ? detail : summary));',
};
const keeping = {
  union: 'return coin ? detail : { error: 1 };',
  absent: 'return find() ?? null;',
  written: 'const user: Summary = coin ? detail : summary; return user;',
  cast: 'return (coin ? detail : summary) as Summary;',
  spread: 'return { id: 1, ...(coin ? { note: 1 } : {}) };',
  merged: 'return { ...(find() ?? {}) };',
  argument: 'return count(find() ?? {});',
  open: 'return coin ? detail : JSON.parse("");',
};

it('warns where the compiler infers a result without fields that the code returns', async () => {
  const handlers = Object.entries({ ...losing, ...keeping }).map(
    ([name, body]) => `@Get('/${name}') async ${name}() { ${body} }`,
  );
  const { status, stderr } = await readTypes(
    typedApp({
      'src/a.controller.ts': `
        import { Controller, Get } from 'tramline';
        interface Summary { id: number }
        interface Detail extends Summary { note: string }
        declare const coin: boolean, summary: Summary, detail: Detail;
        declare function find(): Detail | undefined;
        declare function count(filter: object): number;
        async function either() { return coin ? detail : summary; }
        @Controller() export class A {
          ${handlers.join('\n')}
          @Get('/typed') typed(): Summary { return coin ? detail : summary; }
        }`,
    }),
  );
  expect(status).toBe(0);
  const warned = [...stderr.matchAll(/so A\.(\w+) does not send/g)].map(([, name]) => name);
  expect(warned.sort()).toEqual(Object.keys(losing).sort());
  expect(stderr).toContain('src/a.controller.ts:8: The compiler infers a type without note here, so A.called');
}, 120_000);

it("warns where a type that is made from a class loses that class's rules", async () => {
  const { stderr } = await readTypes(
    typedApp({
      'src/a.controller.ts': `
        import { Exclude } from 'class-transformer';
        import { Body, Controller, Get, Post } from 'tramline';
        export class Account { id = 1; @Exclude() hash = ''; }
        type Loud<T> = T extends object ? { [K in keyof T & string as Uppercase<K>]: T[K] } : never;
        type LoudAccount = Loud<Account>;
        type Id<T> = string & { of?: T };
        interface Page<T> { items: T[] }
        @Controller() export class A {
          @Get('/a') renamed(): Promise<Page<LoudAccount>> { throw 0; }
          @Post('/b') taken(@Body() body: Loud<Account>[]) {}
          @Get('/c') paged(): Page<Account> { throw 0; }
          @Get('/d') picked(): Page<Pick<Account, 'id'>> { throw 0; }
          @Get('/e') id(): Id<Account> { throw 0; }
        }`,
    }),
  );
  expect(stderr.match(/(?<=The type of )\S+(?= is made from Account)/g)).toEqual(['A.renamed', 'A.taken.body']);
}, 120_000);
