import * as nest from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE, Reflector } from '@nestjs/core';
import { Exclude, Type } from 'class-transformer';
import { IsInt, ValidateNested } from 'class-validator';
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { catchError, map, throwError } from 'rxjs';
import { Body, Controller, Get, NotFoundError, Post, redirect, UseInterceptors } from 'tramline';
import { moduleOf, serve } from './support/apps.js';
import { serveIn } from './support/each-app.js';

class Line {
  @IsInt() count!: number;
}

class Order {
  @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

class User {
  name = 'Ada';
  @Exclude() password = 'secret';
}

@Controller()
class Ported {
  @Get('/user') user() {
    return new User();
  }
  @Get('/away') away() {
    return redirect('/user');
  }
  @Get('/exception') exception() {
    throw new nest.HttpException({ own: 'body' }, 418);
  }
  @Get('/error') error() {
    throw new NotFoundError('No such order.');
  }
  @Get('/fault') fault() {
    throw new Error('secret');
  }
  @Post('/orders') order(@Body() order: Order) {
    return order;
  }
}

const options = { controllers: [Ported] };
const badOrder = { path: '/orders', json: { lines: [{ count: 'x' }] } };

@nest.Injectable()
class Envelope {
  intercept(context: nest.ExecutionContext, next: nest.CallHandler) {
    return next.handle().pipe(
      map((data) => ({ data, from: context.getHandler().name })),
      catchError((error) =>
        throwError(() => (error instanceof nest.HttpException ? error : new nest.BadGatewayException())),
      ),
    );
  }
}

@nest.Catch(nest.HttpException)
class OwnFormat {
  catch(exception: nest.HttpException, host: nest.ArgumentsHost) {
    host.switchToHttp().getResponse().status(exception.getStatus()).json({ failed: exception.name });
  }
}

describe("Nest's filters, interceptors and pipes on a Tramline route", () => {
  test("without any, an exception keeps its status and body, and so does an error of Tramline's", async (t) => {
    const { send, logs } = await serveIn(t, moduleOf({}), options);
    const [exception, error, fault] = [await send('/exception'), await send('/error'), await send('/fault')];
    assert.deepEqual([exception.status, exception.json], [418, { own: 'body' }]);
    assert.deepEqual([error.status, error.json.detail], [404, 'No such order.']);
    assert.deepEqual(fault.json, { statusCode: 500, message: 'Internal server error' });
    await send('/user');
    assert.deepEqual(logs, ['Error: secret']);
  });

  test('a global filter of any scope words every error', async (t) => {
    for (const scope of [nest.Scope.DEFAULT, nest.Scope.REQUEST]) {
      const { send } = await serveIn(
        t,
        moduleOf({ providers: [{ provide: APP_FILTER, useClass: OwnFormat, scope }] }),
        options,
      );
      const responses = await Promise.all(['/exception', '/error', badOrder].map(send));
      assert.deepEqual(
        responses.map(({ status, json }) => `${status} ${json.failed}`),
        ['418 HttpException', '404 NotFoundException', '400 BadRequestException'],
      );
    }
  });

  test('a global interceptor of any scope wraps results, and sees errors as exceptions', async (t) => {
    for (const scope of [nest.Scope.DEFAULT, nest.Scope.REQUEST]) {
      const { send, statuses } = await serveIn(
        t,
        moduleOf({ providers: [{ provide: APP_INTERCEPTOR, useClass: Envelope, scope }] }),
        options,
      );
      assert.deepEqual((await send('/user')).json, { data: { name: 'Ada' }, from: 'user' });
      assert.deepEqual(await statuses('/away', '/exception', '/error', badOrder, '/fault'), [302, 418, 404, 400, 502]);
    }
  });

  test('an interceptor that hides fields by the class of a result still finds that class', async (t) => {
    class Account {
      name = 'Ada';
      token = 'secret';
    }
    @Controller()
    class Accounts {
      @Get('/accounts') list() {
        return [new Account()];
      }
    }
    const hide = (item: unknown) => (item instanceof Account ? { name: item.name } : item);
    const hider: nest.NestInterceptor = {
      intercept: (_context, next) => next.handle().pipe(map((list) => list.map(hide))),
    };
    const { send } = await serveIn(
      t,
      moduleOf({}),
      { controllers: [Accounts] },
      { configure: (app) => app.useGlobalInterceptors(hider) },
    );
    assert.deepEqual((await send('/accounts')).json, [{ name: 'Ada' }]);
  });

  test('those on a class or a method run too', async (t) => {
    @Controller()
    @nest.UseFilters(OwnFormat)
    class Decorated {
      @Get('/nest') @nest.UseInterceptors(Envelope) nest() {
        return 1;
      }
      @Get('/own') @UseInterceptors(Envelope as never) own() {
        return 2;
      }
      @Get('/fail') fail() {
        throw new nest.GoneException();
      }
    }
    const { send, logs } = await serveIn(t, moduleOf({}), { controllers: [Decorated] });
    const responses = await Promise.all(['/nest', '/own', '/fail'].map(send));
    assert.deepEqual(
      responses.map(({ json }) => json),
      [{ data: 1, from: 'nest' }, { data: 2, from: 'own' }, { failed: 'GoneException' }],
    );
    assert.deepEqual(logs, []);
  });

  test('a global ValidationPipe words the errors, and still refuses unknown fields', async (t) => {
    const pipe = new nest.ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, errorHttpStatusCode: 422 });
    const { send, statuses } = await serveIn(t, moduleOf({}), options, {
      configure: (app) => app.useGlobalPipes(pipe),
    });
    const expected = await pipe
      .transform(badOrder.json, { type: 'body', metatype: Order })
      .catch((error) => error.getResponse());
    assert.deepEqual((await send(badOrder)).json, expected);
    assert.deepEqual(
      await statuses({ path: '/orders', json: { lines: [] } }, { path: '/orders', json: { lines: [], a: 1 } }),
      [200, 422],
    );
  });

  test('what cannot be carried over stops the boot, with the fix', async () => {
    class Sanitize {
      transform(value: unknown) {
        return value;
      }
    }
    class Stricter extends nest.ValidationPipe {
      override async transform(value: unknown) {
        return value;
      }
    }
    @Controller()
    class Piped {
      @Get() @nest.UsePipes(Sanitize) get() {}
    }
    for (const provider of [
      { useClass: Sanitize },
      { useClass: Sanitize, scope: nest.Scope.REQUEST },
      { useValue: new Stricter() },
    ]) {
      await assert.rejects(
        serve(moduleOf({ providers: [{ provide: APP_PIPE, ...provider }] }), options),
        /global pipe[^]*Fix: .*@UsePipes/,
      );
    }
    await assert.rejects(serve(moduleOf({}), { controllers: [Piped] }), /Piped.get[^]*@UsePipes\(Sanitize\)/);
    const useValue = new nest.ClassSerializerInterceptor(new Reflector(), { strategy: 'excludeAll' });
    await assert.rejects(
      serve(moduleOf({ providers: [{ provide: APP_INTERCEPTOR, useValue }] }), options),
      /would hide no field/,
    );
  });
});
