import { definition, strictOptions } from '../typed-app';

/** An ES module app without strictNullChecks, whose DTOs are in a referenced project that has not been built. */
export const files = {
  'tsconfig.json': {
    compilerOptions: { ...strictOptions, module: 'nodenext', strict: false, verbatimModuleSyntax: true },
    include: ['src'],
    references: [{ path: 'shared' }],
  },
  'shared/tsconfig.json': {
    compilerOptions: { ...strictOptions, module: 'nodenext', composite: true },
    include: ['src'],
  },
  'shared/package.json': { name: 'shared', type: 'module', exports: './dist/index.js' },
  'shared/src/index.ts': `
    import { IsEmail } from 'class-validator';
    export class Contact { @IsEmail() email!: string; }`,
  'src/app.ts': definition('.js'),
  'src/main.ts': `
    import { createApp } from 'tramline';
    import app from './app.js';
    console.log(await (await createApp(app)).listen(0, '127.0.0.1'));`,
  'src/greeter.ts': `
    import { Injectable } from 'tramline';
    @Injectable() export class Greeter { greet(name: string) { return 'Hello, ' + name; } }`,
  'src/notes.controller.ts': `
    import type { Contact } from 'shared';
    import { Body, Controller, Get, Post } from 'tramline';
    import type { Greeter } from './greeter.js';
    @Controller('/notes') export class Notes {
      constructor(private readonly greeter: Greeter) {}
      @Post() add(@Body() note: { text: string | null; to: Contact }) {
        const result = { text: note.text, greeting: this.greeter.greet(note.to.email), tags: [], owner: null };
        result.tags.push('new');
        result.owner = 'me';
        return result;
      }
    }
    @Controller('/about') export class About { @Get() get() { return {}; } }`,
};

export const manifest = { type: 'module' };
