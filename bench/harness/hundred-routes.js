// The sources of one app for each framework: 20 resources, each with a DTO, a service and a controller of five routes.
const RESOURCES = 20;
const numbers = Array.from({ length: RESOURCES }, (_, number) => number);

const tsconfig = JSON.stringify({
  compilerOptions: {
    target: 'es2023',
    module: 'node20',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
  },
  include: ['src'],
});

function resource(number, framework, integer) {
  return {
    [`src/things${number}/thing.dto.ts`]: `
      import { IsInt, Length, Min } from 'class-validator';
      export class Thing${number} {
        @Length(1, 50) name!: string;
        @IsInt() @Min(1) amount!: number;
      }`,
    [`src/things${number}/things.service.ts`]: `
      import { Injectable } from '${framework}';
      @Injectable()
      export class Store${number} {
        readonly all = new Map<number, object>();
        save(thing: object, id = this.all.size + 1) { return this.all.set(id, { id, ...thing }).get(id); }
      }`,
    [`src/things${number}/things.controller.ts`]: `
      import { Body, Controller, Delete, Get, HttpCode, Param, Post, Put, ${integer} } from '${framework}';
      import { Thing${number} } from './thing.dto.js';
      import { Store${number} } from './things.service.js';
      @Controller('/things${number}')
      export class Things${number} {
        constructor(private readonly store: Store${number}) {}
        @Get() list() { return [...this.store.all.values()]; }
        @Get('/:id') one(@Param('id', ${integer}) id: number) { return this.store.all.get(id); }
        @Post() @HttpCode(201) create(@Body() thing: Thing${number}) { return this.store.save(thing); }
        @Put('/:id') replace(@Param('id', ${integer}) id: number, @Body() thing: Thing${number}) { return this.store.save(thing, id); }
        @Delete('/:id') remove(@Param('id', ${integer}) id: number) { this.store.all.delete(id); }
      }`,
  };
}

function tramlineApp() {
  return Object.assign({}, ...numbers.map((number) => resource(number, 'tramline', 'Int')), {
    'package.json': JSON.stringify({ type: 'commonjs', dependencies: { tramline: '*' } }),
    'tsconfig.json': tsconfig,
    'src/main.ts': `
      import { createApp, scan } from 'tramline';
      void createApp({ controllers: [scan(__dirname)] }).then((app) => app.listen(0)).then(console.log);`,
  });
}

function nestApp() {
  const imports = numbers.map(
    (number) => `
      import { Things${number} } from './things${number}/things.controller.js';
      import { Store${number} } from './things${number}/things.service.js';`,
  );
  const list = (name) => numbers.map((number) => name + number).join();
  return Object.assign({}, ...numbers.map((number) => resource(number, '@nestjs/common', 'ParseIntPipe')), {
    'package.json': JSON.stringify({ type: 'module' }),
    'tsconfig.json': tsconfig,
    'src/main.ts': `
      import { Module, ValidationPipe } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      ${imports.join('')}
      @Module({ controllers: [${list('Things')}], providers: [${list('Store')}] })
      class AppModule {}
      const app = await NestFactory.create(AppModule, { logger: false });
      await app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true })).listen(0, '127.0.0.1');
      console.log(await app.getUrl());`,
  });
}

module.exports = { nestApp, RESOURCES, tramlineApp };
