import { Exclude, Expose, Type } from 'class-transformer';
import { Controller, Get, route, type ValueType } from 'tramline';
import { ApiProperty, ApiResponse, openapi } from 'tramline/openapi';
import { serve } from '../support/serve';

class User {
  name!: string;
  @Exclude() hash!: string;
}

class Admin extends User {}

class Team {
  @Type(() => User) members!: User[];
}

class Page {
  @ApiProperty({ type: [User] }) items!: User[];
}

class Post {
  @ApiProperty() author!: User;
}

@Exclude()
class Summary {
  @Expose() name!: string;
}

class Grouped {
  @Expose({ groups: ['staff'] }) notes!: string;
}

class Open {
  @Expose({ name: 'full_name' }) name!: string;
  @Exclude({ toClassOnly: true }) id!: number;
}

const row = { name: 'Ada', hash: 'secret' };

async function warned(...controllers: any[]) {
  const { logs, http } = await serve({ controllers });
  return { http, messages: logs.filter(({ code }) => code === 'DOCUMENTED_ONLY').map(({ message }) => message) };
}

function naming(type: ValueType) {
  @Controller()
  class Users {
    @Get() @ApiResponse({ type }) async one(): Promise<object> {
      return row;
    }
  }
  return Users;
}

test.each<[string, ValueType, string]>([
  ['the class', User, 'User hides hash'],
  ['a list', [User], 'User hides hash'],
  ['a subclass', Admin, 'Admin hides hash'],
  ['a field with @Type', Team, 'User hides hash'],
  ['a field with @ApiProperty({ type })', Page, 'User hides hash'],
  ["a field's declared type", Post, 'User hides hash'],
  ['a class that hides by default', Summary, 'Summary hides every field without @Expose'],
  ['a class with a field for one group', Grouped, 'Grouped hides notes'],
])('the boot warns where only @ApiResponse names %s', async (_, type, words) => {
  const { messages } = await warned(naming(type));
  expect(messages).toEqual([expect.stringContaining(`${words}, but in Users.one`)]);
});

test('it is the same with openapi(), and for a route without a class', async () => {
  const me = route('GET', '/me', () => row, { meta: [ApiResponse({ type: User })] });
  expect((await warned(me)).messages).toHaveLength(1);
  expect((await warned(me, openapi({ title: 'Test', version: '1' }))).messages).toHaveLength(1);
});

test('a class that hides nothing from a response is no cause', async () => {
  expect((await warned(naming(Open))).messages).toEqual([]);
});

test('one warning stands for all the routes of a class, those without a controller too', async () => {
  const { messages } = await warned(
    naming(User),
    route('GET', '/me', () => row, { meta: [ApiResponse({ type: User })] }),
  );
  expect(messages).toEqual([expect.stringMatching(/in Users\.one, .*\/me/)]);
});

test('a return type that leaves the class out does not stop the warning', async () => {
  @Controller()
  class Users {
    @Get('/open') @ApiResponse({ type: User }) open(): Open {
      return new Open();
    }
    @Get('/page') @ApiResponse({ type: Page }) @Reflect.metadata('design:returntype', User) async page() {
      return { items: [row] };
    }
  }
  expect((await warned(Users)).messages).toEqual([expect.stringContaining('in Users.open, Users.page')]);
});

test('a declared return type hides the fields, and so there is no warning', async () => {
  @Controller()
  class Users {
    @Get('/one') @ApiResponse({ type: User }) one(): Admin {
      return row;
    }
    @Get('/team') @ApiResponse({ type: Team }) team(): Team {
      return { members: [row] };
    }
    @Get('/post') @ApiResponse({ type: Post }) post(): Post {
      return { author: row };
    }
    @Get('/page') @ApiResponse({ type: Page }) page(): Page {
      return { items: [row] };
    }
    @Get('/all') @ApiResponse({ type: [User] }) @Reflect.metadata('design:returntype', User) async all() {
      return [row];
    }
  }
  const { messages, http } = await warned(Users);
  expect(messages).toEqual([]);
  await http.get('/one').expect({ name: 'Ada' });
  await http.get('/team').expect({ members: [{ name: 'Ada' }] });
  await http.get('/post').expect({ author: { name: 'Ada' } });
  await http.get('/page').expect({ items: [{ name: 'Ada' }] });
  await http.get('/all').expect([{ name: 'Ada' }]);
});
