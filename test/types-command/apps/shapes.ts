import { list, literal, object, oneOf, ref, union } from '../nodes';

const task = { id: 'number', title: 'string' };
const user = './user#User';
const fromUser = { from: user };
const record = (key: unknown, element: unknown) => object({}, { indexes: [{ key, element }] });

/** A type as a handler returns it, and its node in the file. */
export const written: [type: string, node: unknown][] = [
  ['Promise<void>', 'undefined'],
  ['never', 'never'],
  ['unknown', 'any'],
  ['object', 'nonPrimitive'],
  ['{}', 'nonNull'],
  ['Date', 'date'],
  ['bigint', 'bigint'],
  ['Buffer', 'bytes'],
  ['Uint8Array | ArrayBuffer', 'bytes'],
  ['Readable', 'stream'],
  ['ReadableStream | Blob', 'stream'],
  ['boolean | null', union('boolean', 'null')],
  ['"b" | "a" | 2 | true', oneOf('b', 'a', 2, true)],
  ['string & { readonly brand: unique symbol }', 'string'],
  ['Date & { brand: "utc" }', 'date'],
  ['readonly string[]', list('string')],
  ['Iterable<Task>', list(ref('Task'))],
  ['ArrayLike<Task>', list(ref('Task'))],
  ['string[] & { 0: string }', { kind: 'tuple', elements: ['string'], required: 1, rest: 'string' }],
  ['Omit<[1, 2], "push"> & { length: 2 }', { kind: 'tuple', elements: [literal(1), literal(2)], required: 2 }],
  ['Orm.Subdocuments<Task>', ref('SubdocumentsOfTask')],
  ['Orm.Collection<Task>', ref('CollectionOfTask')],
  ['Orm.Model<Task> & { tags?: string[] }', { kind: 'toJson', json: object({ ...task, 'tags?': list('string') }) }],
  ['Task & { readonly __brand: "saved" }', object(task)],
  ['ReadonlySet<Date>', { kind: 'set', element: 'date' }],
  ['Map<string, Task>', { kind: 'map', key: 'string', element: ref('Task') }],
  ['[string, number?]', { kind: 'tuple', elements: ['string', 'number'], required: 1 }],
  [
    'readonly [1, ...string[], Date]',
    { kind: 'tuple', elements: [literal(1)], required: 1, rest: 'string', tail: ['date'] },
  ],
  ['Record<string, number>', record('string', 'number')],
  ['Record<"y" | "x", number>', object({ x: 'number', y: 'number' })],
  [
    '{ [key: `x-${string}`]: 1 }',
    record({ kind: 'template', pattern: '^x-[\\s\\S]*$', text: '`x-${string}`' }, literal(1)),
  ],
  ['{ a?: string; b: number | undefined; c: null; m(): void }', object({ 'a?': 'string', 'b?': 'number', c: 'null' })],
  ['{ __proto__: 1; "it\'s": 2; [Symbol.iterator]: 3 }', object({ ['__proto__']: literal(1), "it's": literal(2) })],
  ['Partial<Task>', object({ 'id?': 'number', 'title?': 'string' })],
  ['Pick<Task, "title" | "id">', object(task)],
  ['Task & { done: boolean }', object({ ...task, done: 'boolean' })],
  ['Unwrap<Task[]>', ref('Task')],
  ['{ [K in keyof Task as `${K}Of`]: K }', object({ idOf: literal('id'), titleOf: literal('title') })],
  ['({ k: "a" } | { k: "b" }) & { k: "a" }', object({ k: literal('a') })],
  ['Page<Task>', ref('PageOfTask')],
  ['Page<Page<Task[]>>', ref('PageOfPageOfTaskList')],
  ['Page<{ a: 1 }>', object({ items: list(object({ a: literal(1) })) })],
  ['Either<string, Task>', ref('EitherOfStringAndTask')],
  [
    '{ s?: Status; t: Status | null; l?: Level | null }',
    object({ 's?': ref('Status'), t: union(ref('Status'), 'null'), 'l?': union(ref('Level'), 'null') }),
  ],
  ['Level.High', literal(5)],
  ['Colour', ref('Colour')],
  ['Tree', ref('Tree')],
  ['Json', ref('Json')],
  ['Child', ref('Child')],
  ['Other', ref('Task2')],
  ['URL', ref('URL')],
  ['Error & { code: 1 }', object({ code: literal(1) })],
  ['Record<"#tag", 1>', object({ '#tag': literal(1) })],
  ['Money', ref('Money')],
  ['User', ref('User')],
  ['Pick<User, "email">', object({ email: 'string' }, {}, fromUser)],
  ['Pick<Admin, "email">', object({ email: 'string' }, {}, { from: './user#Admin' })],
  ['Partial<Pick<User, "role">>', object({ 'role?': 'string' }, {}, fromUser)],
  ['Without<"role" | "upper", User>', object({ email: 'string' }, {}, fromUser)],
  ['{ [K in "email"]: User[K] }', object({ email: 'string' }, {}, fromUser)],
  ['{ [K in "email"]: number }', object({ email: 'number' })],
  ['Changes', ref('Changes')],
  ['Login', ref('Login')],
  ['Both', ref('Both')],
  ['Hidden', ref('Hidden')],
  ['Signup', ref('Signup')],
  ['Row', ref('Row')],
  ['Payload<{ title: true }>', object({ title: 'string' })],
  ['Author', ref('Author')],
];

/** A handler's body, and the node of what it is inferred to return. */
export const inferred: [body: string, node: unknown][] = [
  ['return { z: 1, ...({} as Task), a: "" };', object({ z: 'number', ...task, a: 'string' })],
  ['return { ...new Login() };', object({ email: 'string', role: 'string' }, {}, { from: './user#Login' })],
  [
    'const box = <T,>(v: T) => { type Box = { v: T }; return { v } as Box; }; return { a: box(1), b: box("") };',
    object({ a: object({ v: 'number' }), b: object({ v: 'string' }) }),
  ],
  [
    'return { ...new Login(), ...({} as { role?: string }) };',
    object({ email: 'string', role: 'string' }, {}, { from: './user#Login' }),
  ],
  ['return {};', object({})],
  ['return redirect("/");', { kind: 'reply', of: 'redirect' }],
  [
    'const page = view("a"); return Math.random() ? page : file("/a");',
    union({ kind: 'reply', of: 'view' }, { kind: 'reply', of: 'file' }),
  ],
  ['if (Math.random()) return elsewhere(); return {} as Task;', union(ref('Task'), { kind: 'reply', of: 'forward' })],
  [
    'return sse((async function* () { yield { event: "a", data: {} as Task }; })());',
    { kind: 'events', data: ref('Task') },
  ],
  [
    'return sse({} as AsyncIterable<ServerEvent<Task> | string>);',
    { kind: 'events', data: expect.objectContaining({ members: expect.arrayContaining(['string', ref('Task')]) }) },
  ],
  ['return ({} as HttpResponse).json(1);', 'any'],
  ['if (Math.random()) return ({} as HttpResponse).json(1); return {} as Task;', union(ref('Task'), { kind: 'reply' })],
];

export const files = {
  'src/models.ts': `
    /** Something to do. */
    export interface Task { id: number; title: string }
    export interface Page<T> { items: T[] }
    export type Either<A, B> = { left: A } | { right: B };
    export type Unwrap<T> = T extends (infer E)[] ? E : never;
    export type Without<X, T> = { [K in Exclude<keyof T, X>]: T[K] };
    export type Status = 'todo' | 'doing' | 'done';
    export enum Level { Low = 9, High = 5 }
    export const enum Colour { Red = 'red', Blue = 'blue' }
    export interface Tree { children: Tree[] }
    export type Json = string | number | Json[] | { [key: string]: Json } | null;
    export interface Child extends Task {
      /**
       * Who has it.
       * @deprecated
       */
      owner: string;
    }
    export class Money { constructor(public cents: number) {} toJSON() { return String(this.cents); } }
    class Hidden { shown = 1; get token() { return ''; } }
    export type { Hidden };
    export type Payload<S> = { [K in keyof S & keyof Task]: S[K] extends true ? Task[K] : never };`,
  // These have the forms of Mongoose's arrays, MikroORM's collections, and the models of Mongoose and Sequelize.
  'node_modules/orm/package.json': { name: 'orm', types: 'index.d.ts' },
  'node_modules/orm/index.d.ts': `
    declare class Tracked<T> extends Array<T> { isTracked: true }
    export class Subdocuments<T> extends Tracked<T> { create(): T }
    type Dto<T> = { [K in keyof T as T[K] extends Function ? never : K]: T[K] };
    export class Collection<T> { toJSON<U extends T>(): Dto<U>[] }
    export class Model<T> { isNew: boolean; toJSON(options: { bare: true }): { id: 0 }; toJSON<Other>(): Other; toJSON(): T }`,
  'src/other/task.ts': 'export interface Task { other: true }',
  'src/user.ts': `
    import { Exclude } from 'class-transformer';
    import { IsEmail, IsString } from 'class-validator';
    import { IntersectionType, PartialType, PickType } from 'tramline';
    export class User {
      @IsEmail() email!: string;
      @IsString() role: string = 'member';
      @Exclude() private hash!: string;
      protected salt = '';
      #secret = 1;
      static count = 0;
      get upper() { return this.hash + this.#secret; }
      greet = () => 'hello';
      save() {}
    }
    export class Admin extends User {}
    export class Login extends PickType(User, ['role', 'email']) {}
    export class Changes extends PartialType(Login) {}
    export class Paging { @IsString() cursor?: string; }
    export class Both extends IntersectionType(Login, Paging) {}`,
  'src/libraries.ts': `
    import { integer, pgEnum, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
    import { BaseEntity, Column, Entity, ManyToOne, OneToMany, type Relation } from 'typeorm';
    import { z } from 'zod';
    const signup = z.object({ name: z.string().brand<'Name'>(), age: z.number().optional(), plan: z.enum(['pro', 'free']) });
    export type Signup = z.infer<typeof signup>;
    const mood = pgEnum('mood', ['sad', 'glad']);
    const rows = pgTable('rows', { id: integer().primaryKey(), note: text(), at: timestamp().notNull(), mood: mood().notNull() });
    export type Row = typeof rows.$inferSelect;
    @Entity() export class Author extends BaseEntity {
      @Column('text') name!: string;
      @OneToMany(() => Book, (book) => book.author) books!: Relation<Book[]>;
      @OneToMany(() => Book, (book) => book.author) drafts!: Promise<Book[]>;
    }
    @Entity() export class Book { @ManyToOne(() => Author) author!: Relation<Author> | null; }`,
  'src/shapes.controller.ts': `
    import type * as Orm from 'orm';
    import type { Readable } from 'node:stream';
    import { Controller, file, forward, Get, type HttpResponse, redirect, type Reply, type ServerEvent, sse, view } from 'tramline';
    import type { Author, Row, Signup } from './libraries';
    import type { Child, Colour, Either, Hidden, Json, Level, Money, Page, Payload, Status, Task, Tree, Unwrap, Without } from './models';
    import type { Task as Other } from './other/task';
    import { type Admin, type Both, type Changes, Login, type User } from './user';
    function elsewhere(): Reply { return forward('/'); }
    @Controller() export class Shapes {
      ${written.map(([type], index) => `@Get('/w${index}') w${index}(): ${type} { throw 0; }`).join('\n')}
      ${inferred.map(([body], index) => `@Get('/i${index}') async i${index}() { ${body} }`).join('\n')}
    }`,
};

const role = { name: 'role', type: 'string', optional: true, hasDefault: true };
const email = { name: 'email', type: 'string' };
const instance = (from: string, ...fields: object[]) => ({ kind: 'object', class: from, fields });

/** What the file has under `named`. */
export const named: Record<string, unknown> = {
  Task: object(task),
  Task2: object({ other: literal(true) }),
  SubdocumentsOfTask: list(ref('Task')),
  CollectionOfTask: { kind: 'toJson', json: list('any') },
  PageOfTask: object({ items: list(ref('Task')) }),
  EitherOfStringAndTask: union(object({ left: 'string' }), object({ right: ref('Task') })),
  Status: oneOf('todo', 'doing', 'done'),
  Level: oneOf(9, 5),
  Colour: oneOf('red', 'blue'),
  Tree: object({ children: list(ref('Tree')) }),
  Json: union('string', 'number', list(ref('Json')), record('string', ref('Json')), 'null'),
  Child: {
    kind: 'object',
    fields: [...object(task).fields, { name: 'owner', type: 'string', description: 'Who has it.', deprecated: true }],
  },
  URL: { kind: 'toJson', json: 'string' },
  Money: { kind: 'toJson', json: 'string', own: object({ cents: 'number' }, { class: './models#Money' }) },
  Hidden: { kind: 'object', fields: [{ name: 'shown', type: 'number', optional: true, hasDefault: true }] },
  User: instance(
    user,
    email,
    role,
    { name: 'hash', type: 'string' },
    { name: 'upper', type: 'string', accessor: true },
  ),
  Login: instance('./user#Login', email, role),
  Changes: object({ 'email?': 'string', 'role?': 'string' }, { class: './user#Changes' }),
  Both: instance('./user#Both', email, role, { name: 'cursor', type: 'string', optional: true }),
  Signup: object({ name: 'string', 'age?': 'number', plan: oneOf('free', 'pro') }),
  Row: object({ id: 'number', note: union('string', 'null'), at: 'date', mood: oneOf('glad', 'sad') }),
  Author: object({ name: 'string', books: list(ref('Book')) }, { class: './libraries#Author' }),
  Book: object({ author: union(ref('Author'), 'null') }, { class: './libraries#Book' }),
};
