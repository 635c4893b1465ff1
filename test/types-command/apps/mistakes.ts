import { strictOptions } from '../typed-app';

export const files = {
  'tsconfig.json': { compilerOptions: strictOptions, include: ['src'], exclude: ['src/old.*'] },
  'src/app.ts': `
    import { Controller, defineApp, Get } from 'tramline';
    import { controllers, types } from './tramline.gen';
    @Controller('/inline') export class Inline { @Get() get() {} }
    export default defineApp({ types, controllers: [controllers, Inline] });`,
  'src/tramline.gen.ts': "import { Gone } from './gone.controller'; export const controllers = [Gone",
  'src/old.controller.ts': '',
  'src/models.ts': `
    export interface Job {
      run: () => void;
    }
    export interface Nest<T> { value: T; a?: Nest<T[]>; b?: Nest<{ of: T }> }
    export type Lists<T> = T | Lists<T[]>[];
    export interface Report { pattern: RegExp; later: Promise<string> }`,
  'src/a.controller.ts': `
    import { Exclude } from 'class-transformer';
    import { Body, Controller, Get, Inject, Injectable, Post, Returns, Unchecked } from 'tramline';
    import type { Missing } from './missing';
    import type { Job, Lists, Nest, Report } from './models';
    @Injectable() class Helper {}
    class Account { @Exclude() hash = ''; }
    @Controller('/private') class Private {}
    const wrong: number = 'a type error';
    @Controller() export class A {
      constructor(readonly helper: Helper) {}
      @Post('/job') job(@Body() job: Job) {}
      @Post('/nest') nest(@Body() nest: Nest<string>) {}
      @Post('/lists') lists(@Body() lists: Lists<string>) {}
      @Post('/missing') missing(@Body() missing: Missing) {}
      @Post('/own') own(@Body(Unchecked) own: { call: symbol }) {}
      @Get('/account') account() { return { ...new Account() }; }
      @Get('/report') report() { return {} as Report; }
      @Get('/local') @Returns(() => Local) local() {}
    }
    class Local { id = 1 }
    @Injectable() class ByToken { constructor(@Inject('url') url: string) {} }`,
};
