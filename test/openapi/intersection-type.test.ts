import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, MaxLength, Min, MinLength, ValidateNested } from 'class-validator';
import {
  Body,
  Controller,
  Get,
  IntersectionType,
  OmitType,
  PartialType,
  PickType,
  Post,
  type ValueType,
} from 'tramline';
import { ApiProperty } from 'tramline/openapi';
import { documented, ref } from './document';

class Address {
  @MinLength(2) city!: string;
}

class Person {
  @MinLength(2) @Transform(({ value }) => `${value}!`) @ApiProperty({ example: 'Ada' }) name!: string;
  @IsEmail() @Expose({ name: 'e_mail' }) email!: string;
}

class Paging {
  @IsInt() @Min(1) limit: number = 20;
}

class Located {
  @IsOptional() @ValidateNested() @Type(() => Address) homes?: Address[];
}

async function taking(type: ValueType) {
  @Controller()
  class Echo {
    @Post() echo(@Body(type) body: object) {
      return { ...body };
    }
  }
  const { http, schemas, logs } = await documented({ controllers: [Echo] });
  expect(logs.filter(({ level }) => level === 'warn')).toEqual([]);
  const send = async (sent: object) => {
    const { status, body } = await http.post('/').send(sent);
    return status === 200 ? body : body.errors.map(({ path }: { path: string }) => path).sort();
  };
  return { send, schemas };
}

test('the rules, transforms, defaults, types and notes of every class carry over', async () => {
  class Search extends IntersectionType(Person, Paging, Located) {}
  const { send, schemas } = await taking(Search);
  const expected: Search = { name: 'Ada!', email: 'a@example.com', limit: 20, homes: [{ city: 'Rome' }] };
  expect(await send({ name: 'Ada', e_mail: 'a@example.com', homes: [{ city: 'Rome', x: 1 }], x: 1 })).toEqual(expected);
  expect(await send({ name: '', limit: 0, homes: [{}] })).toEqual(['e_mail', 'homes[0].city', 'limit', 'name']);
  expect(schemas.Search.required.sort()).toEqual(['e_mail', 'name']);
  expect(schemas.Search.properties).toMatchObject({
    name: { type: 'string', minLength: 2, examples: ['Ada'] },
    limit: { type: 'integer', minimum: 1, default: 20 },
    homes: { items: ref('Address') },
  });
});

test('a field of two classes must pass the rules of both', async () => {
  class Short {
    @IsOptional() @MinLength(1) @MaxLength(4) city?: string;
  }
  for (const type of [IntersectionType(Address, Short), IntersectionType(Short, Address)]) {
    const { send } = await taking(type);
    expect(await send({ city: 'Rome' })).toEqual({ city: 'Rome' });
    for (const city of [undefined, null, 'R', 'Vienna']) expect(await send({ city })).toContain('city');
  }
});

test('a field that is partial in one class and required in the other is required, and is transformed once', async () => {
  const parts = [PartialType(Person), PickType(Person, ['name'])] as const;
  for (const type of [IntersectionType(...parts), IntersectionType(parts[1], parts[0])]) {
    const { send, schemas } = await taking(type);
    expect(await send({ name: 'Ada' })).toEqual({ name: 'Ada!' });
    expect(Object.values<any>(schemas).filter(({ properties }) => properties.name)[0].required).toEqual(['name']);
  }
});

test('other DTOs can be derived from it', async () => {
  const { send } = await taking(PartialType(OmitType(IntersectionType(Address, Paging, Person), ['email'])));
  expect(await send({ city: 'Rome', e_mail: 'no' })).toEqual({ city: 'Rome' });
  expect(await send({ city: 'R', limit: 0 })).toEqual(['city', 'limit']);
});

test('what one of the classes hides stays hidden', async () => {
  @Exclude()
  class Closed {
    @Expose() id = 1;
    secret = 'a';
  }
  @Expose()
  class Open {
    @Expose() name = 'Ada';
    @Exclude() hash = 'b';
  }
  @Controller()
  class Users {
    @Get() one() {
      return new (IntersectionType(Closed, Open))();
    }
  }
  const { http } = await documented({ controllers: [Users] });
  await http.get('/').expect({ id: 1, name: 'Ada' });
});

test('a class that an import cycle has left undefined is named as the cause', () => {
  expect(() => IntersectionType(Person, undefined as never)).toThrow(/takes classes, not undefined.*import cycle/);
});
