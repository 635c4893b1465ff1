import * as nest from '@nestjs/common';
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  BodyOptions,
  Body,
  Controller,
  Get,
  group,
  Post,
  Query,
  RawBody,
  route,
  Unchecked,
  view,
  When,
} from 'tramline';
import { asset, moduleOf, serve } from './support/apps.js';
import { serveIn } from './support/each-app.js';

@Controller('/users')
class Users {
  @Get() list() {
    return 'ported list';
  }
  @Get('/:id') one() {
    return 'ported one';
  }
  @Get('/:id/posts') @When((ctx) => ctx.query['new'] === '1') posts() {
    return 'ported posts';
  }
}

@Controller('/health')
class Health {
  @Get() get() {
    return 'up';
  }
}

describe("a Tramline route among Nest's", () => {
  test('answers if it is the more specific, and passes on what it declines', async (t) => {
    @nest.Controller()
    class Old {
      @nest.Get('users/me') me() {
        return 'nest me';
      }
      @nest.Get('users/maybe') maybe(@nest.Next() next: () => void) {
        next();
      }
      @nest.Post('users') create() {
        return 'nest create';
      }
      @nest.Get('*path') rest() {
        return 'nest rest';
      }
    }
    const sealed = group({ path: '/sealed', sealed: true, controllers: [route('GET', '/a', () => 'a')] });
    // With middleware, a request walks Nest's layers. Without, it skips them.
    for (const configure of [undefined, (app: nest.INestApplication) => app.enableCors()]) {
      const { send, statuses, logs } = await serveIn(
        t,
        moduleOf({ controllers: [Old] }),
        { controllers: [Users, sealed] },
        { configure },
      );
      const texts = await Promise.all(
        [
          '/USERS',
          '/users/7',
          '/users/me',
          '/users/maybe',
          '/users/7/posts?new=1',
          '/users/7/posts',
          '/x',
          { path: '/users', json: {} },
        ].map(send),
      );
      assert.deepEqual(
        texts.map(({ text }) => text),
        ['ported list', 'ported one', 'nest me', 'ported one', 'ported posts', 'nest rest', 'nest rest', 'nest create'],
      );
      assert.deepEqual(
        await statuses(
          { path: '/users/7', method: 'PUT' },
          { path: '/users/7', method: 'HEAD' },
          '/sealed/a',
          '/sealed/b',
        ),
        [404, 200, 200, 404],
      );
      assert.deepEqual(logs, []);
    }
  });

  test("leaves a path that both have to Nest's, and says so", async (t) => {
    @nest.Controller('health')
    class Old {
      @nest.Get() get() {
        return 'old';
      }
    }
    const { send, logs } = await serveIn(t, moduleOf({ controllers: [Old] }), { controllers: [Health] });
    assert.equal((await send('/health')).text, 'old');
    assert.match(logs.join(), /^Health.get is not reached, because Nest's GET \/health \(Old.get\) has the same path/);
  });

  test('stands under the global prefix and the URI version, with their exclusions', async (t) => {
    @Controller('/users')
    class Later {
      @Get() @nest.Version(['2', '3']) list() {
        return 'later';
      }
    }
    const configure = (app: nest.INestApplication) =>
      app
        .setGlobalPrefix('api', { exclude: ['health'] })
        .enableVersioning({ type: nest.VersioningType.URI, defaultVersion: '1' });
    const mixed = await serveIn(t, moduleOf({}), { controllers: [Users, [Health, Later]] }, { configure });
    const paths = [
      '/api/v1/users',
      '/api/v2/users',
      '/api/v3/users',
      '/v1/health',
      '/users',
      '/api/users',
      '/api/v1/health',
    ];
    assert.deepEqual(await mixed.statuses(...paths), [200, 200, 200, 200, 404, 404, 404]);
    for (const [prefix, path] of [
      ['/api/v1', '/api/v1/users'],
      ['api', '/api/v1/users'],
      ['/new', '/api/v1/new/users'],
    ] as const) {
      assert.deepEqual(
        await (await serveIn(t, moduleOf({}), { prefix, controllers: [Users] }, { configure })).statuses(path),
        [200],
      );
    }
    await assert.rejects(
      serve(moduleOf({}), { controllers: [group({ controllers: [Users, Health] })] }, { configure }),
      /Health.get[^]*its own entry/,
    );
  });

  test('answers only for its version in a header', async (t) => {
    const { statuses } = await serveIn(
      t,
      moduleOf({}),
      { controllers: [Health] },
      {
        configure: (app) =>
          app.enableVersioning({ type: nest.VersioningType.HEADER, header: 'V', defaultVersion: '1' }),
      },
    );
    assert.deepEqual(await statuses(...['1', '2'].map((v) => ({ path: '/health', headers: { v } }))), [200, 404]);
  });

  test("has Nest's parsers and views", async (t) => {
    @Controller()
    class Ported {
      @Post('/echo') echo(@Body(Unchecked) body: unknown) {
        return { body };
      }
      @Post('/form') @BodyOptions({ accept: ['form'] }) form(@Body(Unchecked) body: unknown) {
        return { body };
      }
      @Post('/small') @BodyOptions({ limit: 5 }) small(@RawBody() bytes: Buffer) {
        return bytes.toString();
      }
      @Get('/page') page(@Query('n') n: number) {
        return view('page', { site: 'Ported', name: n + 1 });
      }
    }
    const { send, statuses } = await serveIn(
      t,
      moduleOf({}),
      { controllers: [Ported] },
      {
        configure: (app) => app.setBaseViewsDir(asset('views')).setViewEngine('ejs'),
      },
    );
    const form = { path: '/form', body: 'a[b]=1', headers: { 'content-type': 'application/x-www-form-urlencoded' } };
    assert.deepEqual(
      [(await send({ path: '/echo', json: [1] })).json, (await send(form)).json],
      [{ body: [1] }, { body: { a: { b: '1' } } }],
    );
    assert.equal((await send({ path: '/small', json: [1] })).text, '[1]');
    assert.deepEqual(
      await statuses(
        { path: '/small', json: [1, 2, 3] },
        { path: '/echo', json: ['x'.repeat(110_000)] },
        { path: '/echo', json: 1 },
      ),
      [413, 413, 400],
    );
    assert.equal((await send('/page?n=1')).text, '<p>Ported: 2 ()</p>\n');
  });
});
