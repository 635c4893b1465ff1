import { IsEmail } from 'class-validator';
import { Body, Controller, Param, Post } from 'tramline';
import { boot } from '../support/serve';

class NewUser {
  @IsEmail() email!: string;
}

class Trim {
  transform(value) {
    return value;
  }
}

test("the boot warns where a pipe replaces a DTO's rules, and not where it makes an object of one value", async () => {
  @Controller()
  class Users {
    @Post('/whole') whole(@Body(Trim) _user: NewUser) {}
    @Post('/meant') meant(@Body(Trim) _user: Readonly<NewUser>) {}
    @Post('/:id') one(@Param('id', Trim) _user: NewUser) {}
  }
  const { logs } = await boot({ controllers: [Users] });
  expect(logs.map(({ message }) => message)).toEqual([
    expect.stringMatching(/Users\.whole.*the pipe Trim replaces its rules/s),
  ]);
});
