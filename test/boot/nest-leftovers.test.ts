import * as nest from '@nestjs/common';
import { applyDecorators, Controller, Get, Injectable, route, UseGuards, type AppOptions } from 'tramline';
import { boot, bootProblems, serve } from '../support/serve';

class SignedIn {
  canActivate() {
    return false;
  }
}

const onMethod = (decorator: any) => {
  @Controller()
  class Secrets {
    @Get() @decorator one() {}
  }
  return Secrets;
};
const onClass = (decorator: any) => {
  @Controller()
  @decorator
  class Secrets {
    @Get() one() {}
  }
  return Secrets;
};
const overridden = (Base: any) => {
  @Controller()
  class Sub extends Base {
    one() {}
  }
  return Sub;
};

async function expectProblem(options: AppOptions, text: RegExp) {
  const problems = (await bootProblems(options)).filter(({ code }) => code === 'NEST_DECORATOR');
  expect(problems.map(({ message, fix }) => `${message} ${fix}`)).toEqual([expect.stringMatching(text)]);
}
async function expectWarning(options: AppOptions, text: RegExp) {
  const { logs } = await boot(options);
  expect(logs.filter(({ code }) => code === 'NEST_LEFTOVER').map(({ message }) => message)).toEqual([
    expect.stringMatching(text),
  ]);
}

describe("Nest's @UseGuards", () => {
  const Auth = () => nest.applyDecorators(nest.UseGuards(SignedIn));

  test.each([
    ['a method', onMethod(Auth())],
    ['a class', onClass(Auth())],
    ['an overridden method', overridden(onMethod(Auth()))],
    ['a base class', overridden(onClass(Auth()))],
    ['a method, as an instance', onMethod(applyDecorators(nest.UseGuards(new SignedIn())))],
  ])('on %s stops the boot', (_, controller) =>
    expectProblem({ controllers: [controller] }, /SignedIn.*UseGuards from 'tramline'/),
  );

  test('may stand beside ours, with the same guard', async () => {
    const { http, logs } = await serve({ controllers: [onMethod(applyDecorators(Auth(), UseGuards(SignedIn)))] });
    await http.get('/').expect(403);
    expect(logs).toEqual([]);
  });
});

test('@SerializeOptions stops the boot, since it may be what hides a field', () =>
  expectProblem({ controllers: [onMethod(nest.SerializeOptions({ strategy: 'excludeAll' }))] }, /@Exclude/));

test.each([
  [nest.UseInterceptors(nest.ClassSerializerInterceptor), /UseInterceptors from 'tramline'/],
  [nest.UseFilters({ catch() {} }), /UseFilters from 'tramline'/],
  [nest.UsePipes(nest.ParseIntPipe), /Validation is always on/],
  [nest.HttpCode(201), /HttpCode from 'tramline'/],
  [nest.Header('A', 'b'), /Header from 'tramline'/],
  [nest.Redirect('/'), /redirect\(url\)/],
  [nest.Render('home'), /view\(name/],
  [nest.Version('2'), /@When/],
  [nest.SetMetadata('roles', ['admin']), /createMetadata/],
])("another of a route's decorators is a warning: %#", (decorator, text) =>
  expectWarning({ controllers: [onMethod(decorator)] }, text),
);

test("Nest's verbs, parameters and @Controller are named", async () => {
  @Controller()
  class Verbs {
    @nest.Post() add() {}
  }
  await expectWarning({ controllers: [Verbs] }, /Verbs\.add[^]*Post from 'tramline'/);

  @Controller()
  class Needed {
    @Get() one(@nest.Body() _body: string) {}
  }
  await expectProblem({ controllers: [Needed] }, /Body from 'tramline'/);

  @Controller()
  class Defaulted {
    @Get() one(@nest.Query('limit') _limit: number = 20) {}
  }
  await expectWarning({ controllers: [Defaulted] }, /Query from 'tramline'/);

  @nest.Controller()
  class Whole {}
  await expectProblem({ controllers: [Whole] }, /Controller from 'tramline'/);
});

describe('a provider', () => {
  @nest.Injectable({ scope: nest.Scope.REQUEST })
  class Basket {}
  class BigBasket extends Basket {}
  abstract class Token {}

  test.each([[Basket], [BigBasket], [{ provide: Token, useClass: Basket }]])(
    'with Scope.REQUEST stops the boot: %p',
    (provider) => expectProblem({ providers: [provider] }, /scope: 'request'/),
  );

  test('with Scope.REQUEST may be given that scope here too', async () => {
    expect((await boot({ providers: [{ provide: Basket, useClass: Basket, scope: 'request' }] })).logs).toEqual([]);
  });

  test("with only Nest's @Injectable is told so, and works if it is listed", async () => {
    @nest.Injectable()
    class Mailer {}
    @Injectable()
    class Signup {
      constructor(_mailer: Mailer) {}
    }
    await expectProblem({ providers: [Signup] }, /Injectable from 'tramline'/);
    expect((await boot({ providers: [Signup, Mailer] })).logs).toEqual([]);
  });

  test("with Nest's @Inject is told what to write", async () => {
    @Injectable()
    class Store {}
    @Injectable()
    class ByProperty {
      @nest.Inject() store!: Store;
    }
    await expectWarning({ providers: [ByProperty] }, /property store[^]*Inject from 'tramline'/);
    @Injectable()
    class ByName {
      constructor(@nest.Inject('URL') _url: string) {}
    }
    await expectProblem({ providers: [ByName] }, /token\('name'\)/);
    @Injectable()
    class Another {
      constructor(@nest.Inject('REPLICA') _store: Store) {}
    }
    await expectWarning({ providers: [Another] }, /Inject from 'tramline'/);
  });

  test.each([
    ['onModuleInit', 'onStart'],
    ['onApplicationBootstrap', 'onStart'],
    ['onModuleDestroy', 'onStop'],
    ['onApplicationShutdown', 'onStop'],
  ])('with %s is told of %s, and it is not called', async (theirs, ours) => {
    const hook = jest.fn();
    class Database {}
    Database.prototype[theirs] = hook;
    await expectWarning({ providers: [Database] }, new RegExp(`${theirs}[^]*${ours}`));
    await expectWarning({ providers: [{ provide: Token, useFactory: () => new Database() }] }, new RegExp(ours));
    expect(hook).not.toHaveBeenCalled();
  });
});

test("APP_GUARD, Reflector and Nest's Scope are each given their replacement", async () => {
  class Reflector {}
  @Injectable()
  class HasRole {
    constructor(_reflector: Reflector) {}
  }
  @Injectable({ scope: nest.Scope.REQUEST as any })
  class Basket {}
  await expectProblem({ providers: [{ provide: 'APP_GUARD' as any, useClass: SignedIn }] }, /app's guards option/);
  await expectProblem({ providers: [HasRole] }, /createMetadata/);
  await expectProblem({ providers: [Basket] }, /scope: 'request'/);
});

test("a filter with Nest's @Catch is a warning", () => {
  @nest.Catch(RangeError)
  class Ranges {
    catch() {}
  }
  return expectWarning({ filters: [Ranges] }, /Catch from 'tramline'/);
});

test.each([
  [new nest.NotFoundException('No order 7.'), { status: 404, title: 'Not Found', detail: 'No order 7.' }],
  [new nest.BadRequestException(['a is bad', 'b is bad']), { status: 400, detail: 'a is bad; b is bad' }],
  [new nest.HttpException('Pay first.', 402), { status: 402, detail: 'Pay first.' }],
  [new nest.ConflictException({ code: 'TAKEN' }), { status: 409, code: 'TAKEN' }],
])('%p keeps its status', async (error, problem) => {
  const { http, logs } = await serve({ controllers: [route('GET', '/', () => Promise.reject(error))] });
  expect((await http.get('/').expect(problem.status)).body).toMatchObject(problem);
  expect(logs).toEqual([]);
});
