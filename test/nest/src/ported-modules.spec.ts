// A ported controller has left its module. What it had from that module either still holds, or the user is told.
import * as nest from '@nestjs/common';
import { DiscoveryModule, DiscoveryService, RouterModule } from '@nestjs/core';
import { AuthGuard, PassportModule } from '@nestjs/passport';
import { Interval } from '@nestjs/schedule';
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Controller, Get, group, Param } from 'tramline';
import { moduleOf, serve } from './support/apps.js';
import { serveIn } from './support/each-app.js';

function guardedBy(guard: nest.Type) {
  @Controller('/admin')
  @nest.UseGuards(guard)
  class Admin {
    @Get() show() {
      return 'secret';
    }
  }
  return { controllers: [Admin] };
}

describe('a guard whose dependency differs between two modules', () => {
  @nest.Injectable()
  class HasKey {
    constructor(@nest.Inject('KEY') private readonly key: string) {}
    canActivate(context: nest.ExecutionContext) {
      return context.switchToHttp().getRequest().query.key === this.key;
    }
  }
  const withKey = (key: string, ...providers: nest.Provider[]) =>
    moduleOf({ providers: [{ provide: 'KEY', useValue: key }, ...providers] });

  test('stops the boot, even if one of them lists the guard', async () => {
    const root = moduleOf({ imports: [withKey('user', HasKey), withKey('admin')] });
    await assert.rejects(serve(root, guardedBy(HasKey)), /DUPLICATE_PROVIDER in Admin[^]*HasKey injects KEY/);
  });

  test('takes that of the module which provides it under a subclass', async (t) => {
    class OwnGuard extends HasKey {}
    const root = moduleOf({ imports: [withKey('user'), withKey('admin', { provide: OwnGuard, useClass: HasKey })] });
    const { statuses } = await serveIn(t, root, guardedBy(OwnGuard));
    assert.deepEqual(await statuses('/admin?key=user', '/admin?key=admin'), [403, 200]);
  });

  test("takes that of the only module which has the controller's dependencies", async (t) => {
    const controllerOf = (name: string) => {
      @Controller(name)
      @nest.UseGuards(HasKey)
      class Ported {
        constructor(@nest.Inject(name) readonly service: unknown) {}
        @Get() show() {}
      }
      return Ported;
    };
    const names = ['user', 'admin'];
    const root = moduleOf({ imports: names.map((name) => withKey(name, { provide: name, useValue: 1 })) });
    const { statuses } = await serveIn(t, root, { controllers: names.map(controllerOf) });
    const paths = names.flatMap((path) => names.map((key) => `/${path}?key=${key}`));
    assert.deepEqual(await statuses(...paths), [204, 403, 403, 204]);
  });

  test('stops the boot if it is optional and one module lacks it, or if each has its own for a request', async () => {
    @nest.Injectable()
    class MayHaveKey {
      constructor(@nest.Optional() @nest.Inject('KEY') readonly key?: string) {}
      canActivate = () => this.key !== undefined;
    }
    await assert.rejects(serve(moduleOf({ imports: [withKey('open')] }), guardedBy(MayHaveKey)), /injects KEY/);

    @nest.Injectable({ scope: nest.Scope.REQUEST })
    class Visit {}
    const withVisit = () => moduleOf({ providers: [{ provide: 'KEY', useClass: Visit }] });
    await assert.rejects(serve(moduleOf({ imports: [withVisit(), withVisit()] }), guardedBy(HasKey)), /injects KEY/);
  });

  test("stops the boot for Passport's options only if they change what its guard does", async (t) => {
    const rootWith = (...all: object[]) =>
      moduleOf({ imports: all.map((each) => moduleOf({ imports: [PassportModule.register(each)] })) });
    const options = guardedBy(AuthGuard('jwt'));
    await serveIn(t, rootWith({ defaultStrategy: 'jwt' }, { session: true }), options);
    await assert.rejects(
      serve(rootWith({ property: 'account' }), options),
      /AuthGuard\('…'\) injects AuthModuleOptions/,
    );
    await assert.rejects(
      serve(rootWith({ defaultStrategy: 'a' }, { defaultStrategy: 'b' }), options),
      /AuthModuleOptions/,
    );
  });

  test('is no problem if the values are the same', async (t) => {
    const { statuses } = await serveIn(t, moduleOf({ imports: [withKey('a'), withKey('a')] }), guardedBy(HasKey));
    assert.deepEqual(await statuses('/admin', '/admin?key=a'), [403, 200]);
  });
});

test("Nest's guards and interceptors see a wildcard and the route as on Express, and the handler as on Tramline", async (t) => {
  const seen: unknown[] = [];
  const note = (context: nest.ExecutionContext) => {
    const { params, route } = context.switchToHttp().getRequest();
    seen.push([params.rest ?? params.path, { ...route.methods }]);
    return (params.rest ?? params.path)[0] !== 'private';
  };
  @Controller()
  @nest.UseGuards({ canActivate: note })
  @nest.UseInterceptors({ intercept: (context, next) => (note(context), next.handle()) })
  class Files {
    @Get('/named/*rest') named(@Param('rest') rest: string) {
      return rest;
    }
    @Get('/bare/*') bare(@Param() params: object) {
      return params;
    }
  }
  const { send, statuses } = await serveIn(t, moduleOf({}), { controllers: [Files] });
  assert.equal((await send('/named/a/b')).text, 'a/b');
  assert.deepEqual((await send('/bare/a/b')).json, { '*': 'a/b' });
  assert.deepEqual(seen, Array(4).fill([['a', 'b'], { get: true }]));
  assert.deepEqual(await statuses('/named/private/b', '/bare/private/b'), [403, 403]);
});

describe('a guard that searches for controllers', () => {
  @nest.Injectable()
  class Searching {
    constructor(readonly discovery: DiscoveryService) {}
    canActivate() {
      return true;
    }
  }

  test('stops the boot', async () => {
    const root = moduleOf({ imports: [DiscoveryModule], providers: [{ provide: 'APP_GUARD', useClass: Searching }] });
    await assert.rejects(serve(root, guardedBy(Searching)), /Its DiscoveryService does not find Tramline controllers/);
  });

  test('is warned of if a service searches for it', async (t) => {
    @nest.Injectable()
    class Asking {
      constructor(readonly rules: Searching) {}
      canActivate() {
        return true;
      }
    }
    const { logs } = await serveIn(
      t,
      moduleOf({ imports: [DiscoveryModule], providers: [Searching] }),
      guardedBy(Asking),
    );
    assert.match(logs.join(), /Asking uses Searching, whose DiscoveryService/);
  });
});

describe('a RouterModule path', () => {
  @nest.Injectable()
  class Accounts {}
  @Controller('/users')
  class Users {
    constructor(readonly accounts: Accounts) {}
    @Get() list() {}
  }
  const rootWith = (...controllers: nest.Type[]) => {
    const module = moduleOf({ controllers, providers: [Accounts] });
    return moduleOf({ imports: [module, RouterModule.register([{ path: 'admin', module }])] });
  };

  test('under which no route is left stops the boot', async () => {
    await assert.rejects(serve(rootWith(), { controllers: [Users] }), /group\(\{ path: '\/admin'/);
  });

  test('that a controller may have lost is warned of', async (t) => {
    @nest.Controller()
    class Staying {}
    const { logs } = await serveIn(t, rootWith(Staying), { controllers: [Users] });
    assert.match(logs.join(), /Users.list is under no RouterModule path/);
  });

  test('is kept by a group', async (t) => {
    const controllers = [group({ path: '/admin', controllers: [Users] })];
    const { statuses, logs } = await serveIn(t, rootWith(), { controllers });
    assert.deepEqual([await statuses('/admin/users', '/users'), logs], [[204, 404], []]);
  });
});

test("a job of Nest's on a ported controller is warned of", async (t) => {
  @Controller()
  class Reports {
    @Get() list() {}
    @Interval(1000) refresh() {}
  }
  const { logs } = await serveIn(t, moduleOf({}), { controllers: [Reports] });
  assert.match(logs.join(), /Reports.refresh has @Cron, @Interval or @Timeout/);
});
