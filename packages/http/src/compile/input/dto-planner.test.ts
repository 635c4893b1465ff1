import { ProblemReport } from '@tramline/core';
import { Exclude, Expose, Type } from 'class-transformer';
import { IsIn, IsOptional, Length, ValidateNested } from 'class-validator';
import { DtoPlanner, describeDto } from './dto-planner';
import { describeType } from './plan-type';

class Folder {
  @Expose({ name: 'folder_name' }) @Length(1, 8) name!: string;
  @IsIn(['asc', 'desc']) order: string = 'asc';
  @IsOptional() @ValidateNested() @Type(() => Folder) children?: Folder[];
}

test('a plan says all that a schema needs, and is made once', () => {
  const planner = DtoPlanner.of(new ProblemReport());
  const place = { where: 'a test', position: undefined };
  const dto = planner.plan(Folder, place);
  expect(dto.fields).toMatchObject([
    { name: 'folder_name', optional: false, rules: [{ name: 'isLength', constraints: [1, 8], each: false }] },
    { value: { kind: 'one-of', values: ['asc', 'desc'] }, optional: true, nullable: false, default: 'asc' },
    { value: { kind: 'list', element: { kind: 'dto' } }, optional: true, nullable: true },
  ]);
  expect(planner.plan(Folder, place)).toBe(dto);
});

test('a description takes in the fields that have no rules', () => {
  class Listing {
    id!: number;
    @Type(() => Folder) folders!: Folder[];
    @Exclude() secret!: string;
  }
  expect(describeDto(Listing).fields).toMatchObject([
    { name: 'id', value: { kind: 'unchecked' }, readable: true },
    { name: 'folders', value: { kind: 'list', element: { dto: { name: 'Folder' } } } },
    { name: 'secret', value: { kind: 'string' }, readable: false },
  ]);
});

test('any form of type can be described, with the names that are sent', () => {
  class Stamp {
    @Expose({ name: 'made_at', toPlainOnly: true }) madeAt!: Date;
  }
  expect(describeType([Stamp])).toMatchObject({ kind: 'list', element: { dto: { fields: [{ name: 'made_at' }] } } });
  expect(describeType('nothing')).toBeUndefined();
});
