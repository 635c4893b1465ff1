/** An app that leans on its types for everything. Its imports suit CommonJS and ES modules alike. */
export const WIDE_APP = {
  'src/model.ts': `
    import { Exclude } from 'class-transformer';
    import { Allow, Length, Min } from 'class-validator';

    export enum Status { Open = 'open', Done = 'done' }
    export enum Priority { Low, High }

    /** One page of a list. */
    export interface Page<T> { items: T[]; total: number }

    export type Payment = { kind: 'card'; last4: string } | { kind: 'bank'; iban: string; instant?: boolean };

    export class User {
      id = 1;
      /** Shown to other users. */
      name = 'Ada';
      @Exclude() passwordHash = 'hash';
    }

    export class Line {
      @Length(3, 8) sku!: string;
      @Min(1) quantity = 1;
    }

    export class NewOrder {
      @Allow() lines!: Line[];
      @Allow() payment!: Payment;
      @Allow() priority!: Priority;
      @Allow() due?: Date;
      @Length(1, 20) note!: string | null;
    }

    export interface Order extends Omit<NewOrder, 'payment'> { id: number; status: Status; owner: User }
    export interface Category { name: string; position: [number, number]; children: Category[] }`,

  'src/services.ts': `
    import { Inject, Injectable } from 'tramline';
    import { Status, User, type NewOrder, type Order } from './model.js';

    @Injectable()
    export class Ids { #last = 0; next() { return ++this.#last; } }

    @Injectable()
    export class Users { current() { return new User(); } }

    @Injectable()
    export class Orders {
      @Inject() readonly users!: Users;
      readonly rows: Order[] = [];
      constructor(private readonly ids: Ids) {}

      add(order: NewOrder): Order {
        const row = { ...order, id: this.ids.next(), status: Status.Open, owner: this.users.current(), secret: 1 };
        this.rows.push(row);
        return row;
      }
    }`,

  'src/envelope.ts': `
    import { Injectable, type Context, type Interceptor } from 'tramline';

    @Injectable()
    export class Envelope implements Interceptor {
      async intercept(ctx: Context, next: () => Promise<unknown>) {
        return { data: await next(), version: 2 };
      }
    }`,

  'src/orders.controller.ts': `
    import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, Query, UseInterceptors } from 'tramline';
    import { Envelope } from './envelope.js';
    import type { NewOrder, Order, Page, Priority, Status } from './model.js';
    import type { Orders } from './services.js';

    /** What customers have bought. */
    @Controller('/orders')
    export class OrdersController {
      constructor(private readonly orders: Orders) {}

      /**
       * Lists the orders.
       *
       * The oldest comes first.
       */
      @Get()
      @UseInterceptors(Envelope)
      async list(@Query('status') status: Status, @Query('priority') priority?: Priority, @Query('limit') limit = 10): Promise<Page<Order>> {
        const items = this.orders.rows.filter((row) => row.status === status && row.priority === (priority ?? row.priority));
        return { items: items.slice(0, limit), total: items.length };
      }

      @Post()
      @HttpCode(201)
      create(@Body() order: NewOrder) { return this.orders.add(order); }

      @Patch('/:id')
      change(@Param('id') id: number, @Body() changes: Partial<Pick<NewOrder, 'note'>>) { return { id, changes }; }

      @Delete('/:id')
      remove(@Param('id') id: number): void {}
    }`,

  'src/catalogue/categories.controller.ts': `
    import { Body, Controller, Put } from 'tramline';
    import type { Category } from '../model.js';

    @Controller('/categories')
    export class CategoriesController {
      @Put() replace(@Body() tree: Record<string, Category>) { return tree; }
    }`,

  'src/app.ts': `
    import { defineApp } from 'tramline';
    import { openapi } from 'tramline/openapi';
    import { controllers, types } from './tramline.gen.js';
    export default defineApp({ types, controllers: [...controllers, openapi({ title: 'Shop', version: '1' })] });`,

  'src/main.ts': `
    import { createApp } from 'tramline';
    import definition from './app.js';
    createApp(definition).then((app) => app.listen(0)).then(console.log);`,
};
