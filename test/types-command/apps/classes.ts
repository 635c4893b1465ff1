const controller = (name: string, exported = 'export') => `
  @Controller('/${name}') ${exported} class ${name} { @Get() get() { return 1; } }`;
const imports = "import { Controller, Get } from 'tramline';";

export const options = {
  noUnusedLocals: true,
  isolatedModules: true,
  declaration: true,
  paths: { '@/*': ['./src/*'] },
};

export const manifest = { devDependencies: { 'test-kit': '1' } };

export const files = {
  'node_modules/kit/package.json': { name: 'kit', peerDependencies: { tramline: '*' } },
  'node_modules/kit/index.d.ts': `
    declare class Inner { a: string }
    declare class OnlyType { b: string }
    export declare class Address { city: string; inner: Inner; only: OnlyType }
    export declare class Parcel { to: Address }
    export declare class Store<T> { all(): T[] }
    export declare abstract class Resource<T> { constructor(store: Store<T>); one(id: number): Promise<T>; protected help(): void }
    export type { OnlyType };`,
  'node_modules/test-kit/package.json': { name: 'test-kit' },
  'node_modules/test-kit/index.d.ts': 'export declare function mock(): void;',
  'src/app.ts': `
    import { defineApp, route } from 'tramline';
    import { Listed, Plain, Settings } from './plain';
    import { controllers, types } from './tramline.gen';
    import { config } from 'tramline/config';
    const providers = [Listed];
    export default defineApp({
      types,
      providers,
      plugins: [config(Settings)],
      controllers: [controllers, route('GET', '/', () => ({}), { returns: [Plain] })],
    });`,
  'src/main.ts': `
    import { createApp, Injectable } from 'tramline';
    import app from './app';
    @Injectable() export class InMain {}
    void createApp(app);`,
  'src/seed.ts': `import { Injectable } from 'tramline'; @Injectable() export class InScript {} console.log('seeding');`,
  'src/a.test.ts': `import { Injectable } from 'tramline'; @Injectable() export class InTest {}`,
  'src/fake.ts': `import { mock } from 'test-kit'; import { Injectable } from 'tramline'; @Injectable() export class Fake { m = mock; }`,
  'src/spare.ts': `import { Injectable } from 'tramline'; @Injectable() export class Spare {}`,
  'src/plain.ts': `
    import type { Clock } from './services';
    export class Listed { constructor(readonly clock: Clock) {} }
    export class Plain { id!: number }
    export class Settings { PORT = 3000 }
    export class Compiled { id!: number }
    export class Named { id!: number }
    export class Unrelated { id!: number }`,
  'src/one/store.ts': `import { Injectable } from 'tramline'; @Injectable() export default class Store {}`,
  'src/two/store.ts': `import { Injectable } from 'tramline'; @Injectable() class Store {} export { Store as Second };`,
  'src/two/index.ts': `export * from './store';`,
  'src/services.ts': `
    import { EventEmitter } from 'node:events';
    import { AppLogger, Inject, Injectable, Optional, token, Validator } from 'tramline';
    import type { DataSource, Repository } from 'typeorm';
    import type First from '@/one/store';
    import { Compiled, type Plain } from './plain';
    import type { Second } from './two';
    export abstract class Clock { abstract now(): Date }
    export interface Mailer { send(): void }
    const Rows = token<unknown>('rows');
    @Injectable() export class Service {
      @Inject() clock!: Clock;
      @Optional() protected logger?: AppLogger;
      constructor(
        readonly first: First,
        readonly second: Second | undefined,
        readonly source: DataSource,
        @Inject(Rows) readonly rows: Repository<Plain>,
        validator: Validator,
        readonly mailer?: Mailer,
      ) { validator.compile(Compiled); }
    }
    @Injectable() export class Heir extends Service {}
    @Injectable() export class Bus extends EventEmitter {}
    @Injectable() export class Single { private constructor() {} }`,
  'src/crud.ts': `
    import { applyDecorators, Body, Controller, Get, Post } from 'tramline';
    export const Resourceful = (path: string) => applyDecorators(Controller(path));
    export function Listing() { return Get('/all'); }
    export abstract class Crud<T> {
      /** Adds one. */
      @Post() add(@Body() item: T): T { return item; }
      @Listing() all(): T[] { return []; }
      help() {}
    }
    export function readOnly<T>(path: string) {
      @Controller(path) class ReadOnly { @Get() all(): T[] { return []; } }
      return ReadOnly;
    }`,
  'src/tasks.controller.ts': `
    import { type Parcel, Resource } from 'kit';
    import { Body, Controller, createParamDecorator, Get, Inject, Param, Post, Query, Req, Returns, type HttpRequest } from 'tramline';
    import { Crud, readOnly, Resourceful } from './crud';
    import { Named } from './plain';
    import type { Clock } from './services';
    const Me = createParamDecorator(() => 1);
    /** All about tasks. */
    @Resourceful('/tasks') export class Tasks extends Crud<{ title: string }> {
      /**
       * Finds one
       * task.
       *
       * See {@link Tasks}, or write to a@b.example.
       * @param id - Its number.
       * @deprecated Use another.
       */
      @Get('/:id') @Returns(Named)
      one(@Param('id') id: number, @Query('n') n = 1, @Req() req: HttpRequest, @Me() me: Date, @Inject() clock: Clock, @Query('q') q?: string) {
        return [id, n, req, me, clock, q] as unknown;
      }
      override all() { return [{ title: '', extra: 1 }]; }
      @Post('/parcel') parcel(@Body() parcel: Parcel) { void parcel; }
    }
    @Controller('/packaged') export class Packaged extends Resource<{ id: number }> {}
    export const Made = readOnly<string>('/made');
    export class NoController {}`,
  'src/admin/b.controller.ts': imports + controller('Z') + controller('B'),
  'src/admin/deep/c.controller.ts': imports + controller('C', 'export default'),
  'src/admin-x.controller.ts': "export { Moved } from './moved'; export type { Typed } from './moved';",
  'src/moved.ts': imports + controller('Moved') + controller('Typed'),
  'src/steps.ts': `
    import { isReply, type Context, type Interceptor, type InterceptorFunction } from 'tramline';
    export const same: InterceptorFunction = (_, next) => next();
    export const wraps: InterceptorFunction = async (_, next) => ({ data: await next(), at: new Date(), ok: true });
    export async function timed(_: Context, next: () => Promise<unknown>) {
      try { const result = await next(); return result; } finally { console.log(); }
    }
    export const chained: InterceptorFunction = (_, next) => next().then((data) => ({ data })).finally(() => {});
    export const sometimes: InterceptorFunction = async (ctx, next) => (ctx.req.url ? next() : { list: [await next()] });
    export const changes: InterceptorFunction = async (_, next) => { const result: any = await next(); result.a = 1; return result; };
    export const spreads: InterceptorFunction = async (_, next) => ({ ...((await next()) as object), a: 1 });
    export const opaque: InterceptorFunction = async (_, next) => structuredClone(await next());
    export class Envelope implements Interceptor {
      async intercept(_: Context, next: () => Promise<unknown>): Promise<unknown> {
        const result = await next();
        if (result === undefined) return result;
        return isReply(result) ? result : { data: result };
      }
    }
    export function add(a: number, b: number) { return a + b; }`,
};
