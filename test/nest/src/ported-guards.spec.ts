import {
  Controller,
  Injectable,
  RequestMethod,
  Scope,
  SetMetadata,
  UseGuards,
  type ExecutionContext,
  type MiddlewareConsumer,
} from '@nestjs/common';
import { APP_GUARD, Reflector } from '@nestjs/core';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { describe, test } from 'node:test';
import { of } from 'rxjs';
import * as tramline from 'tramline';
import { OnMessage, WebSocketController, websockets } from 'tramline/ws';
import WebSocket from 'ws';
import { asset, moduleOf, serve } from './support/apps.js';
import { serveIn } from './support/each-app.js';

const { Get, Post } = tramline;
const Level = Reflector.createDecorator<string>();
const PortedRole = tramline.createMetadata<string>('role');

@Injectable()
class HasRole {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext) {
    const targets = [context.getHandler(), context.getClass()];
    const role = this.reflector.getAllAndOverride('role', targets) ?? this.reflector.getAllAndOverride(Level, targets);
    return of(!role || context.switchToHttp().getRequest().headers['x-role'] === role);
  }
}

const as = (role: string, path: string) => ({ path, headers: { 'x-role': role } });
const configuring = (configure: (consumer: MiddlewareConsumer) => unknown) =>
  moduleOf(
    {},
    class {
      configure = configure;
    },
  );
const refuse = (_req: unknown, res: any) => res.status(401).end();

describe('a ported route is never more open than it was', () => {
  test('under a global guard, which finds every kind of metadata', async (t) => {
    class Base {
      @Get('/inherited') @SetMetadata('role', 'admin') inherited() {
        return 'base';
      }
    }
    @tramline.Controller()
    class Ported extends Base {
      @Get('/open') open() {
        return 'open';
      }
      @Get('/method') @SetMetadata('role', 'admin') method() {
        return 'method';
      }
      @Get('/typed') @Level('admin') typed() {
        return 'typed';
      }
      @Get('/own') @PortedRole('admin') own() {
        return 'own';
      }
      override inherited() {
        return 'override';
      }
    }
    @tramline.Controller()
    @SetMetadata('role', 'admin')
    class Whole {
      @Get('/class') get() {
        return 'class';
      }
    }
    const entries = [
      tramline.route('GET', '/function', () => 'function'),
      tramline.serveStatic('/files', { root: asset('public') }),
      tramline.mount('/mounted', (_req, res) => res.end('mounted')),
    ];
    const controllers = [Ported, Whole, tramline.group({ meta: [PortedRole('admin')], controllers: entries })];
    const paths = ['/method', '/typed', '/own', '/inherited', '/class', '/function', '/files/note.txt', '/mounted/x'];
    for (const scope of [Scope.DEFAULT, Scope.REQUEST, Scope.TRANSIENT]) {
      const root = moduleOf({ providers: [{ provide: APP_GUARD, useClass: HasRole, scope }] });
      const { statuses, send, logs } = await serveIn(t, root, { controllers });
      assert.deepEqual(await statuses('/open', ...paths), [200, ...paths.map(() => 403)]);
      assert.deepEqual(
        await statuses(...paths.map((path) => as('admin', path))),
        paths.map(() => 200),
      );
      assert.deepEqual((await send('/method')).json, {
        message: 'Forbidden resource',
        error: 'Forbidden',
        statusCode: 403,
      });
      assert.deepEqual(logs, []);
    }
  });

  test("under Nest's guards in either framework's decorator, in Nest's order and with its context", async (t) => {
    const seen: unknown[] = [];
    const store = new AsyncLocalStorage<string>();
    const noting = (name: string) => ({ canActivate: () => seen.push(name) });
    const global = {
      canActivate(context: ExecutionContext) {
        const { route, baseUrl, params, body } = context.switchToHttp().getRequest();
        seen.push([context.getType(), context.getClass(), context.getHandler(), route.path, baseUrl, params.id, body]);
        store.enterWith('entered');
        return true;
      },
    };
    @tramline.Controller()
    @UseGuards(noting('class'))
    @SetMetadata('role', 'admin')
    class Ported {
      @Post('/order/:id') @UseGuards(noting('method')) order() {
        return store.getStore();
      }
      @Get('/nest') @UseGuards(HasRole) nest() {
        return 'nest';
      }
      @Get('/own') @tramline.UseGuards(HasRole as never) own() {
        return 'own';
      }
    }
    const { send, statuses } = await serveIn(
      t,
      moduleOf({}),
      { controllers: [Ported] },
      { configure: (app) => app.setGlobalPrefix('api').useGlobalGuards(global) },
    );
    assert.equal((await send({ path: '/api/order/7', json: { a: 1 } })).text, 'entered');
    assert.deepEqual(seen, [
      ['http', Ported, Ported.prototype.order, '/api/order/:id', '', '7', { a: 1 }],
      'class',
      'method',
    ]);
    assert.deepEqual(
      await statuses('/api/nest', '/api/own', as('admin', '/api/nest'), as('admin', '/api/own')),
      [403, 403, 200, 200],
    );
  });

  test('under module middleware, named by path or by controller, with its exclusions', async (t) => {
    @tramline.Controller('/admin')
    class Admin {
      @Get() index() {
        return 'index';
      }
      @Get(['/login', '/n/:id(\\d+)', '/year/:year?', '/rest/*', /^\/x(\d)$/]) get() {
        return 'get';
      }
      @Post('/login') post() {
        return 'post';
      }
    }
    const paths = ['', '/', '/n/1', '/year', '/year/1', '/rest', '/rest/a/b', '/x1'].map((path) => `/api/admin${path}`);
    for (const routes of ['admin', '*', Admin]) {
      const root = configuring((consumer) =>
        consumer.apply(refuse).exclude({ path: 'admin/login', method: RequestMethod.GET }).forRoutes(routes),
      );
      const { statuses } = await serveIn(
        t,
        root,
        { controllers: [Admin] },
        { configure: (app) => app.setGlobalPrefix('api') },
      );
      const login = '/api/admin/login';
      assert.deepEqual(await statuses(login, { path: login, method: 'POST' }, ...paths), [
        200,
        401,
        ...paths.map(() => 401),
      ]);
    }
  });

  test('by any seeded spelling of its URL', async (t) => {
    @tramline.Controller()
    class Ported {
      @Get(['/admin', '/admin/users/:id', '/admin/files/*', '/café', '/:tenant/keys']) secret() {
        return 'secret';
      }
      @Get(['/:slug', '/open/:name']) open(@tramline.Req() req: any) {
        return req.params;
      }
    }
    const root = configuring((consumer) => {
      consumer.apply(refuse).forRoutes('admin', 'café', { path: ':tenant/keys', method: RequestMethod.GET });
    });
    const { send } = await serveIn(t, root, { controllers: [Ported] });
    const word = fc.constantFrom(
      ...'admin ADMIN %61dmin %2561dmin admin;x admin%2F users files keys %6Beys %E2%84%AAeys caf%C3%A9 7 . .. %2e'.split(
        ' ',
      ),
      '',
    );
    const url = fc.tuple(
      fc.constantFrom('/', '/', '//', 'http://a.test/'),
      fc.array(word, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('/', '/', '\\', '%2f'),
      fc.constantFrom('', '/', '//', '#x', '?x', '#/x'),
    );
    const statuses = new Set();
    for (const [start, words, slash, end] of fc.sample(url, { numRuns: 500, seed: 6 })) {
      const path = start + words.join(slash) + end;
      const { status, text } = await send(path);
      assert.notEqual(text, 'secret', path);
      statuses.add(status);
    }
    assert.ok(statuses.has(200) && statuses.has(401));
    assert.deepEqual((await send('/open/caf%C3%A9%20%61')).json, { name: 'café a' });
  });

  test('if it is a WebSocket, whose upgrade passes the middleware and the guards', async (t) => {
    @WebSocketController('/rooms/:id')
    @SetMetadata('role', 'admin')
    class Room {
      @OnMessage('where') where(@tramline.Param('id') id: string) {
        return id;
      }
    }
    const needsKey = (req: any, res: any, next: () => void) => (req.headers['x-key'] ? next() : refuse(req, res));
    const root = moduleOf(
      { providers: [{ provide: APP_GUARD, useClass: HasRole }] },
      class {
        configure(consumer: MiddlewareConsumer) {
          consumer.apply(needsKey).forRoutes('rooms');
        }
      },
    );
    const { url } = await serveIn(t, root, { controllers: [Room], plugins: [websockets()] });
    const connect = async (path: string, headers: Record<string, string>) => {
      const socket = new WebSocket(url + path, { headers });
      await once(socket, 'open');
      socket.send(JSON.stringify({ event: 'where', id: 1 }));
      const [frame] = await once(socket, 'message');
      socket.close();
      return JSON.parse(frame).data;
    };
    for (const path of ['/rooms/7', '/%72ooms/7']) await assert.rejects(connect(path, { 'x-role': 'admin' }), /401/);
    await assert.rejects(connect('/rooms/7', { 'x-key': '1' }), /403/);
    assert.equal(await connect('/rooms/7', { 'x-key': '1', 'x-role': 'admin' }), '7');
  });

  test("because a host left in Nest's @Controller stops the boot", async () => {
    @tramline.Controller()
    @Controller({ host: 'admin.test' })
    class Ported {
      @Get() get() {}
    }
    await assert.rejects(serve(moduleOf({}), { controllers: [Ported] }), /every host[^]*@When/);
  });
});
