import { PGlite } from '@electric-sql/pglite';
import { Exclude, Expose, Type } from 'class-transformer';
import { relations } from 'drizzle-orm';
import { bigint, integer, jsonb, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { EventEmitter } from 'node:events';
import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryColumn, type Relation } from 'typeorm';
import { returning } from './declaring';

const JOINED = '2024-02-29T12:30:00.250Z';
let postgres: PGlite;

beforeAll(async () => {
  postgres = new PGlite();
  await postgres.exec(`
    create table author (id int primary key, name text, hash text, joined timestamptz, reads bigint, settings jsonb);
    create table book (id int primary key, title text, "authorId" int references author);
    insert into author values (1, 'Zoë', 'secret', '${JOINED}', 1200, '{"theme": ["dark"]}');
    insert into book values (7, 'Notes', 1);`);
}, 120_000);
afterAll(() => postgres.close());

test("Drizzle's rows are cut down to a class", async () => {
  const authors = pgTable('author', {
    id: integer().primaryKey(),
    name: text(),
    hash: text(),
    joined: timestamp({ withTimezone: true }),
    reads: bigint({ mode: 'bigint' }),
    settings: jsonb(),
  });
  const books = pgTable('book', { id: integer().primaryKey(), title: text(), authorId: integer() });
  const links = relations(books, ({ one }) => ({
    author: one(authors, { fields: [books.authorId], references: [authors.id] }),
  }));
  const db = drizzle(postgres, { schema: { authors, books, links } });

  class Author {
    name!: string;
    joined!: Date;
    @Expose() reads!: bigint;
    settings: unknown;
  }
  class Book {
    title!: string;
    @Type(() => Author) author!: Author;
  }
  const { sent } = await returning([Book]);
  // The query is not awaited here: a handler may return it as it is.
  expect(await sent(db.query.books.findMany({ with: { author: true } }))).toEqual([
    { title: 'Notes', author: { name: 'Zoë', joined: JOINED, reads: '1200', settings: { theme: ['dark'] } } },
  ]);
});

describe("TypeORM's entities", () => {
  // With `declare`, only TypeORM knows the fields, as in a project that targets ES2021.
  @Entity('author')
  class Author {
    @PrimaryColumn() declare id: number;
    @Column() declare name: string;
    @Column() @Exclude() declare hash: string;
    @OneToMany(() => Book, (book) => book.author) declare books: Relation<Book>[];
  }
  @Entity('book')
  class Book {
    @PrimaryColumn() declare id: number;
    @Column() declare title: string;
    @ManyToOne(() => Author, (author) => author.books) declare author: Relation<Author>;
  }

  /** As much of the pg package as TypeORM uses, on PGlite. */
  class Pool extends EventEmitter {
    connect(callback: (error: undefined, client: object, release: () => void) => void) {
      const query = (sql: string, values?: unknown[] | ((error: unknown, result?: unknown) => void)) =>
        typeof values === 'function'
          ? postgres.query(sql).then((result) => values(undefined, result), values)
          : postgres.query(sql, values);
      callback(undefined, Object.assign(new EventEmitter(), { query }), () => {});
    }
  }
  let source: DataSource;
  const load = () =>
    source.getRepository(Author).findOneOrFail({ where: { id: 1 }, relations: { books: { author: true } } });

  beforeAll(async () => {
    source = await new DataSource({
      type: 'postgres',
      driver: { Pool },
      entities: [Author, Book],
      installExtensions: false,
    }).initialize();
  });

  test('refer to each other, and are sent as far as they were loaded, as copies of them are', async () => {
    const { sent } = await returning(Author);
    const expected = { id: 1, name: 'Zoë', books: [{ id: 7, title: 'Notes', author: { id: 1, name: 'Zoë' } }] };
    expect(await sent(await load())).toEqual(expected);
    expect(await sent(structuredClone(await load()))).toEqual(expected);
  });

  test('may form a cycle, which a type that ends cuts off, and their own type names', async () => {
    class BookView {
      title!: string;
    }
    class AuthorView {
      hash!: string;
      @Type(() => BookView) books!: BookView[];
    }
    const author = await load();
    author.books[0].author = author;
    expect(await (await returning(AuthorView)).sent(author)).toEqual({ books: [{ title: 'Notes' }] });
    expect(await (await returning(Author)).refused(author)).toMatch('result.books[0].author is result.');
  });
});
