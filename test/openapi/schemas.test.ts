import { Exclude, Expose, Type } from 'class-transformer';
import * as rule from 'class-validator';
import { randomUUID } from 'node:crypto';
import { Body, Controller, Get, PartialType, Post, Query, type AppOptions, type ValueType } from 'tramline';
import { ApiProperty } from 'tramline/openapi';
import * as valibot from 'valibot';
import { z } from 'zod';
import { documented, ref } from './document';

/** The document of an app that takes each of these types as a body. */
async function taking(types: ValueType[], options: AppOptions = {}) {
  const controllers = types.map((type, index) => {
    @Controller(`/${index}`)
    class Taker {
      @Post() take(@Body(type) _body: unknown) {}
    }
    return Taker;
  });
  const { paths, schemas } = await documented({ ...options, controllers });
  const bodies = types.map((_, index) => paths[`/${index}`].post.requestBody.content['application/json'].schema);
  return { bodies, schemas };
}

describe('DTOs', () => {
  test('rules become keywords', async () => {
    enum Level {
      Low,
      High,
    }
    class Rules {
      @rule.IsNotEmpty() @rule.Length(3, 32) @rule.MaxLength(20) name!: string;
      @rule.Contains('a.b') @rule.Matches(/^\w/) code!: string;
      @rule.Matches(/^[a-z]+$/i) anyCase!: string;
      @rule.IsEmail() email!: string;
      @rule.IsUUID() id!: string;
      @rule.IsIP(4) address!: string;
      @rule.IsInt() @rule.IsPositive() @rule.Max(10) @rule.IsDivisibleBy(2) count!: number;
      @rule.IsEnum(Level) level!: Level;
      @rule.IsNotIn(['root']) user!: string;
      @rule.IsDate() at!: Date;
      @rule.ArrayMaxSize(5) @rule.ArrayUnique() @rule.MinLength(2, { each: true }) tags!: string[];
      @rule.Min(0, { each: true }) stock!: Map<string, number>;
      @rule.ValidateIf((all) => all.count > 2) @rule.MinLength(9) reason!: string;
      @rule.ValidateBy({ name: 'isOdd', validator: { validate: (value) => value % 2 === 1 } }) odd!: number;
      @rule.Allow() anything: unknown;
    }
    expect((await taking([Rules])).schemas.Rules.properties).toEqual({
      name: { type: 'string', minLength: 3, maxLength: 20 },
      code: { type: 'string', pattern: '^\\w', allOf: [{ pattern: 'a\\.b' }] },
      anyCase: { type: 'string' },
      email: { type: 'string', format: 'email' },
      id: { type: 'string', format: 'uuid' },
      address: { type: 'string', format: 'ipv4' },
      count: { type: 'integer', exclusiveMinimum: 0, maximum: 10, multipleOf: 2 },
      level: { type: 'number', enum: [0, 1] },
      user: { type: 'string', not: { enum: ['root'] } },
      at: { type: 'string', format: 'date-time' },
      tags: { type: 'array', maxItems: 5, uniqueItems: true, items: { type: 'string', minLength: 2 } },
      stock: { type: 'object', additionalProperties: { type: 'number', minimum: 0 } },
      reason: { type: 'string' },
      odd: { type: 'number' },
      anything: {},
    });
  });

  class Folder {
    @ApiProperty({ description: 'Unique.', example: 'inbox' })
    @Expose({ name: 'folder_name' })
    @rule.IsString()
    name!: string;
    @rule.IsOptional() @rule.IsIn(['red', 'blue']) colour?: string;
    @rule.IsInt() quota: number = 5;
    @rule.IsString() key: string = randomUUID();
    @rule.IsOptional() @rule.ValidateNested() @Type(() => Folder) parent?: Folder;
    @Exclude({ toClassOnly: true }) owner?: string;
  }

  test('fields have their wire names, constant defaults and nulls, and a DTO may hold itself', async () => {
    expect((await taking([Folder])).schemas.Folder).toEqual({
      type: 'object',
      properties: {
        folder_name: { type: 'string', description: 'Unique.', examples: ['inbox'] },
        colour: { type: ['string', 'null'], enum: ['red', 'blue', null] },
        quota: { type: 'integer', default: 5 },
        key: { type: 'string' },
        parent: { anyOf: [ref('Folder'), { type: 'null' }] },
      },
      required: ['folder_name'],
    });
  });

  test('a partial DTO requires nothing, and keeps its descriptions', async () => {
    class Changes extends PartialType(Folder) {}
    const { required, properties } = (await taking([Changes])).schemas.Changes;
    expect(required).toBeUndefined();
    expect(properties.quota).toEqual({ type: 'integer' });
    expect(properties.folder_name).toEqual({ type: 'string', description: 'Unique.', examples: ['inbox'] });
  });

  test("a rule of the user's own can bring its keywords", async () => {
    const IsSlug: PropertyDecorator = (prototype, property) => {
      rule.ValidateBy({ name: 'isSlug', validator: { validate: (value) => /^[a-z-]+$/.test(value) } })(
        prototype,
        property,
      );
      ApiProperty({ schema: { pattern: '^[a-z-]+$' } })(prototype, property);
    };
    class Page {
      @ApiProperty({ deprecated: true, schema: { maxLength: 9 } }) @IsSlug slug!: string;
    }
    const { slug } = (await taking([Page])).schemas.Page.properties;
    expect(slug).toEqual({ type: 'string', pattern: '^[a-z-]+$', maxLength: 9, deprecated: true });
  });

  test('objects are closed if the app refuses unknown fields', async () => {
    const { schemas } = await taking([Folder], { validation: { unknown: 'reject' } });
    expect(schemas.Folder.additionalProperties).toBe(false);
  });

  test('a discriminated field is one of its variants, each with its tag', async () => {
    class Card {
      @rule.IsString() number!: string;
    }
    class Transfer {
      @rule.IsString() iban!: string;
    }
    const subTypes = [
      { name: 'card', value: Card },
      { name: 'transfer', value: Transfer },
    ];
    class Payment {
      @rule.ValidateNested() @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) by!: object;
    }
    const { schemas } = await taking([Payment]);
    expect(schemas.Payment.properties.by).toEqual({ oneOf: [ref('Card'), ref('Transfer')] });
    expect(schemas.Card).toMatchObject({ properties: { kind: { const: 'card' } }, required: ['kind', 'number'] });
  });

  test('classes of one name get a component each, under a name that OpenAPI allows', async () => {
    const named = (name: string, field: string) => {
      class Dto {}
      rule.IsInt()(Dto.prototype, field);
      return Object.defineProperty(Dto, 'name', { value: name });
    };
    const { bodies, schemas } = await taking([
      named('Item', 'a'),
      named('Item', 'b'),
      named('Item2', 'c'),
      named('Café$', 'd'),
    ]);
    expect(bodies).toEqual(['Item', 'Item3', 'Item2', 'Cafe'].map(ref));
    expect([schemas.Item, schemas.Item3, schemas.Item2].map(({ required }) => required)).toEqual([['a'], ['b'], ['c']]);
  });
});

describe('Standard Schemas', () => {
  test("zod's say what they take, and their definitions become components", async () => {
    const Money = z.object({ cents: z.int().min(0).max(99) }).meta({ id: 'Money' });
    const Tree = z.object({
      price: Money,
      get children() {
        return z.array(Tree);
      },
    });
    const { bodies, schemas } = await taking([z.object({ price: Money, at: z.coerce.date().optional() }), Tree]);
    expect(bodies).toEqual([
      { type: 'object', properties: { price: ref('Money'), at: {} }, required: ['price'] },
      ref('Schema'),
    ]);
    expect(Object.keys(schemas)).toEqual(['Money', 'Problem', 'Schema']);
    expect(schemas.Money.properties.cents).toEqual({ type: 'integer', minimum: 0, maximum: 99 });
    expect(schemas.Schema.properties).toEqual({
      price: ref('Money'),
      children: { type: 'array', items: ref('Schema') },
    });
  });

  test('one for the whole query is a parameter for each field', async () => {
    @Controller()
    class Search {
      @Get() find(@Query(z.object({ q: z.string(), page: z.coerce.number().default(1) })) _query: object) {}
    }
    expect((await documented({ controllers: [Search] })).paths['/'].get.parameters).toEqual([
      { in: 'query', name: 'q', required: true, schema: { type: 'string' } },
      { in: 'query', name: 'page', required: false, schema: { type: 'number', default: 1 } },
    ]);
  });

  test('one that offers no JSON Schema, or fails to make it, stands for any value', async () => {
    const refuse = () => {
      throw new Error('No such target.');
    };
    const standard = {
      version: 1 as const,
      vendor: 'test',
      validate: (value: unknown) => ({ value }),
      jsonSchema: { input: refuse },
    };
    const { bodies } = await taking([valibot.object({ a: valibot.string() }), { '~standard': standard }]);
    expect(bodies).toEqual([{}, {}]);
  });
});
