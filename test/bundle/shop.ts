/** An app that uses all that a bundle could break: scan(), metadata, names, paths, views and the docs page. */
export function shop(type: 'commonjs' | 'module') {
  const here = type === 'module' ? 'import.meta.dirname' : '__dirname';
  const isMain = type === 'module' ? 'process.argv[1] === import.meta.filename' : 'require.main === module';
  return {
    'src/main.ts': `#!/usr/bin/env node
      import { createApp } from 'tramline';
      import definition from './app.js';
      export const handler = () => 'exported';
      if (${isMain}) void createApp(definition).then((app) => app.listen(0)).then(console.log);`,
    'src/app.ts': `
      import { join } from 'node:path';
      import { defineApp, group, scan, serveStatic } from 'tramline';
      import { openapi } from 'tramline/openapi';
      const inApp = (name: string) => join(${here}, '..', name);
      export default defineApp({
        controllers: [
          scan(join(${here}, 'shop')),
          group({ path: '/admin', controllers: [scan(join(${here}, 'shop-admin'))] }),
          serveStatic('/site', { root: inApp('client/site') }),
          openapi({ title: 'Shop', version: '1.0.0' }),
        ],
        views: { root: [join(${here}, 'views'), join(${here}, '../themes/base')], engine: 'ejs' },
      });`,
    'src/stock.ts': `
      import { Injectable } from 'tramline';
      @Injectable() export class Stock { count = 0; }`,
    'src/shop/deep/orders.controller.ts': `
      import { Exclude } from 'class-transformer';
      import { IsInt, IsOptional, Min } from 'class-validator';
      import { readFileSync } from 'node:fs';
      import { join } from 'node:path';
      import { Body, Controller, Get, Param, Post, view } from 'tramline';
      import { Stock } from '../../stock.js';
      export class Order { @IsInt() @Min(1) amount!: number; @IsOptional() @IsInt() tip?: number; }
      class Receipt { @Exclude() margin = 5; constructor(public total: number) {} }
      @Controller('/orders')
      export class Orders {
        constructor(private readonly stock: Stock) {}
        @Post() create(@Body() order: Order) { return new Receipt((this.stock.count += order.amount)); }
        @Get('/terms') terms() { return readFileSync(join(${here}, 'terms.txt'), 'utf8') + ' import.meta __dirname'; }
        @Get('/view/:name') page(@Param('name') name: string) { return view(name, { who: 'Ada' }); }
        @Get('/stack') stack() { return new Error().stack; }
      }`,
    'src/shop/deep/terms.txt': 'No refunds',
    'src/shop-admin/orders.controller.ts': `
      import { Controller, Get } from 'tramline';
      import { Stock } from '../stock.js';
      @Controller('/orders')
      export class Orders {
        constructor(private readonly stock: Stock) {}
        @Get() count() { return [Orders.name, this.stock.count]; }
      }`,
    'src/views/inside.ejs': '<%- include("partials/hello") %>',
    'src/views/partials/hello.ejs': 'Hello, <%= who %>',
    'themes/base/outside.ejs': 'Bye, <%= who %>',
    'client/site/app.js': 'alert(1)',
    'client/site/server.key': 'a secret',
    'client/notes.txt': 'Not served',
  };
}
