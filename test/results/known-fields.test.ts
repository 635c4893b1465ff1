// Without `types`. A field that is written with `declare` leaves no trace in an instance, as any does below ES2022.
import { Exclude, Expose, Type } from 'class-transformer';
import { IsInt, IsOptional, IsString } from 'class-validator';
import { Int, OmitType, PartialType, PickType, route, Unchecked } from 'tramline';
import { ApiProperty } from 'tramline/openapi';
import { serve } from '../support/serve';
import { returning } from './declaring';

class Tag {
  label!: string;
}
const tag = { label: 'a', secret: 1 };

class Post {
  @IsInt() declare id: number;
  @ApiProperty() declare title: string;
  @Expose() declare slug: string;
  views = 0;
  @IsOptional() declare main: Tag;
  @ApiProperty({ type: () => [Tag] }) declare tags: Tag[];
  @Type(() => Tag) declare other: Tag[] | null;
  @Type(() => Tag) declare byName: Map<string, Tag>;
  @IsString({ each: true }) declare words: string[];
  meta: unknown;
  onSave = () => {};
}
const row = { id: 1, title: 't', slug: 's', views: 2, words: ['w'], meta: { any: ['thing'] } };

test('a field is known by any of its decorators, or from a new instance', async () => {
  const { sent, logs } = await returning(Post);
  const tags = { main: tag, tags: [tag], other: [tag], byName: new Map([['a', tag]]) };
  const cut = { label: 'a' };
  expect(await sent({ ...row, ...tags, onSave: 1, extra: 1 })).toEqual({
    ...row,
    main: cut,
    tags: [cut],
    other: [cut],
    byName: { a: cut },
  });
  expect(await sent({ other: tag, byName: { a: tag } })).toEqual({ other: cut, byName: { a: cut } });
  expect(logs.filter(({ level }) => level !== 'info')).toEqual([]);
});

test('derived classes keep the fields that they name', async () => {
  const value = { ...row, tags: [tag] };
  class Brief extends PickType(Post, ['id', 'title', 'tags']) {}
  expect(await (await returning(Brief)).sent(value)).toEqual({ id: 1, title: 't', tags: [{ label: 'a' }] });
  expect(await (await returning(PartialType(OmitType(Brief, ['title'])))).sent(value)).toEqual({
    id: 1,
    tags: [{ label: 'a' }],
  });
});

test('a constructor may take its fields, or a row', async () => {
  class Point {
    constructor(public x: number) {}
  }
  class View {
    declare id: number;
    constructor(source: { id: number }) {
      this.id = source.id;
    }
  }
  expect(await (await returning(Point)).sent({ x: 1, y: 2 })).toEqual({ x: 1 });
  expect(await (await returning(View)).sent({ id: 1, y: 2 })).toEqual({ id: 1 });
});

test('a part whose type is erased keeps the output rules', async () => {
  class Secretive {
    shown = 1;
    @Exclude() hidden = 2;
  }
  expect(await (await returning(Post)).sent({ meta: [new Secretive(), new Set([1])] })).toEqual({
    meta: [{ shown: 1 }, [1]],
  });
});

test('every form of type is taken', async () => {
  expect(await (await returning(() => [[Tag]])).sent([[tag]])).toEqual([[{ label: 'a' }]]);
  expect(await (await returning([() => Tag])).sent([tag])).toEqual([{ label: 'a' }]);
  expect(await (await returning([Int])).sent([1, 2])).toEqual([1, 2]);
  expect(await (await returning(Unchecked)).sent(tag)).toEqual(tag);
});

test('route() takes the type as `returns`', async () => {
  const { http } = await serve({ controllers: [route('GET', '/', async () => [tag], { returns: [Tag] })] });
  await http.get('/').expect([{ label: 'a' }]);
});
