import { Expose, Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Body, Controller, Get, Patch, Post, Query } from 'tramline';
import { documented, json, ref } from './document';

class Address {
  @IsString({ always: true }) city!: string;
}

class User {
  @IsString({ always: true }) @IsOptional({ groups: ['update'] }) name!: string;
  @IsInt({ groups: ['update'] }) version!: number;
  @IsOptional({ always: true }) @ValidateNested({ always: true }) @Type(() => Address) address?: Address;
}

@Controller()
class Users {
  @Post() add(@Body(User, { groups: ['create'] }) _user: User) {}
  @Patch() change(@Body(User, { groups: ['update'] }) _user: User) {}
  @Get() find(@Query(User, { groups: ['update'] }) _user: User) {}
}

test('a class has a component for each selection of groups that changes it', async () => {
  const { paths, schemas, http } = await documented({ controllers: [Users] });
  expect(Object.keys(schemas)).toEqual(['Address', 'Problem', 'UserForCreate', 'UserForUpdate']);
  expect(paths['/'].patch.requestBody.content).toEqual(json(ref('UserForUpdate')));
  expect([schemas.UserForCreate.required, schemas.UserForUpdate.required]).toEqual([['name'], ['version']]);
  expect(paths['/'].get.parameters.filter(({ required }: any) => required)).toMatchObject([{ name: 'version' }]);
  await http.post('/').send({ name: 'Ada' }).expect(204);
  await http.patch('/').send({ version: 1 }).expect(204);
});

test('a name for one direction is used in that direction alone', async () => {
  class Account {
    @Expose({ name: 'user_name', toClassOnly: true }) @IsString() name!: string;
  }
  @Controller()
  class Accounts {
    @Post() add(@Body() account: Account): Account {
      return account;
    }
  }
  const { schemas, http } = await documented({ controllers: [Accounts] });
  expect(schemas.AccountInput.required).toEqual(['user_name']);
  const { body } = await http.post('/').send({ user_name: 'Ada' }).expect(200);
  expect(schemas.Account.required).toEqual(Object.keys(body));
});
