import { Expose, Transform, Type } from 'class-transformer';
import { IsDefined, IsInt, IsOptional, IsString, ValidateNested, validateSync } from 'class-validator';
import { OmitType, PartialType, PickType } from 'tramline';
import { echo } from './echo';

class Link {
  @IsString() url!: string;
}
class Named {
  @Transform(({ value }) => value?.trim?.() ?? value) @IsDefined() @IsString() name!: string;
}
class Profile extends Named {
  @IsOptional() bio?: string;
  @Expose({ name: 'page_size' }) @IsInt() pageSize: number = 20;
  @ValidateNested() @Type(() => Link) links!: Link[];

  get initial() {
    return this.name[0];
  }
}

test('PartialType makes fields optional, not nullable, and drops defaults', async () => {
  class Changes extends PartialType(Profile) {}
  const { json, form } = await echo(Changes);
  const { value } = await json({ bio: 'x' });
  expect(value).toBeInstanceOf(Changes);
  expect(Object.keys(value)).toEqual(['bio']);
  expect((await json({ name: null })).status).toBe(400);
  expect((await json({ links: null })).status).toBe(400);
  expect((await json({ bio: null })).value).toEqual({ bio: null });
  expect((await json({ bio: 5, links: [{}] })).issues).toEqual([
    'bio: bio must be a string',
    'links[0].url: url is required',
  ]);
  expect((await form('name=+a+&page_size=5')).value).toEqual({ name: 'a', pageSize: 5 });
});

test('PickType and OmitType keep the rules, defaults and getters of their fields', async () => {
  class Short extends PickType(Profile, ['name', 'pageSize']) {
    @IsInt() age!: number;
  }
  const short = await echo(Short);
  expect((await short.json({ name: ' a ', bio: 'x', age: 1 })).value).toEqual({ name: 'a', pageSize: 20, age: 1 });
  expect((await short.json({ name: 'a', page_size: 'x' })).issues).toHaveLength(2);

  const { value } = await (await echo(OmitType(Profile, ['links', 'pageSize']))).json({ name: 'ab', links: 5 });
  expect([Object.keys(value), value.initial]).toEqual([['name'], 'a']);
});

test('derived DTOs compose, work with class-validator itself, and leave their source alone', async () => {
  class Rename extends PartialType(PickType(Profile, ['name'])) {}
  expect(validateSync(new Rename())).toEqual([]);
  expect(validateSync(Object.assign(new Rename(), { name: 5 }))).toHaveLength(1);
  expect((await (await echo(Profile)).json({})).status).toBe(400);
});
