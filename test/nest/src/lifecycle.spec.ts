import { Controller, Get, Injectable, Next, UseGuards, Version, VersioningType } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { Test } from '@nestjs/testing';
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { describe, test } from 'node:test';
import request from 'supertest';
import * as tramline from 'tramline';
import { TramlineAdapter } from 'tramline/nest';
import { IS_NEST_12, moduleOf, serve } from './support/apps.js';

@Injectable()
class Greeter {
  greet() {
    return 'Hello';
  }
}

@Injectable()
class Closed {
  canActivate() {
    return false;
  }
}

@Controller()
class Greetings {
  constructor(private readonly greeter: Greeter) {}
  @Get('nest') @UseGuards(Closed) greet() {
    return this.greeter.greet();
  }
}

@tramline.Controller()
class PortedGreetings {
  constructor(private readonly greeter: Greeter) {}
  @tramline.Get('/ported') @UseGuards(Closed) greet() {
    return this.greeter.greet();
  }
}

describe('the life of an app', () => {
  test('a testing module serves supertest after init(), with its overrides', async () => {
    const module = await Test.createTestingModule({ controllers: [Greetings], providers: [Greeter] })
      .overrideProvider(Greeter)
      .useValue({ greet: () => 'Hi' })
      .overrideGuard(Closed)
      .useValue({ canActivate: () => true })
      .compile();
    const app = await module.createNestApplication(new TramlineAdapter({ controllers: [PortedGreetings] })).init();
    // The instance is a listener for other servers, as adapters for AWS Lambda need.
    for (const target of [app.getHttpServer(), app.getHttpAdapter().getInstance()]) {
      for (const path of ['/nest', '/ported']) await request(target).get(path).expect(200, 'Hi');
    }
    await app.close();
  });

  test('a signal runs the shutdown hooks in the same order, and lets a request finish', async () => {
    const outputs = await Promise.all(
      ['express', 'tramline'].map(async (adapter) => {
        const child = fork('dist/support/signalled-app.js', [adapter], { execArgv: [], silent: true });
        const [output, [, signal]] = await Promise.all([child.stdout!.toArray(), once(child, 'exit')]);
        return { lines: output.join('').trim().split('\n'), signal };
      }),
    );
    assert.deepEqual(outputs[1], outputs[0]);
    assert.deepEqual(outputs[1]!.lines, [
      'onModuleDestroy',
      'beforeApplicationShutdown SIGTERM',
      'responded',
      'onApplicationShutdown SIGTERM',
    ]);
  });

  test('forceCloseConnections cuts a request off', async () => {
    const events = new EventEmitter();
    @Controller()
    class Endless {
      @Get() wait() {
        return new Promise(() => events.emit('waiting'));
      }
    }
    const { app, send } = await serve(
      moduleOf({ controllers: [Endless] }),
      {},
      { options: { forceCloseConnections: true } },
    );
    const refused = assert.rejects(send('/'), { code: 'ECONNRESET' });
    await once(events, 'waiting');
    await Promise.all([app.close(), refused]);
  });

  test('return503OnClosing refuses what comes during the hooks', { skip: !IS_NEST_12 }, async () => {
    const seen: unknown[] = [];
    const hook = {
      provide: 'hook',
      useValue: { onModuleDestroy: async () => seen.push((await served.send('/')).status) },
    };
    const served = await serve(
      moduleOf({ providers: [hook] }),
      {},
      { options: { return503OnClosing: true } as object },
    );
    await served.app.close();
    assert.deepEqual(seen, [503]);
  });

  test("instrumentation's hooks see each request", async () => {
    for (const adapter of [new ExpressAdapter(), new TramlineAdapter()]) {
      const seen: string[] = [];
      adapter.setOnRequestHook((req: any, _res: unknown, done: () => void) => (seen.push(req.url), done()));
      const finished = new Promise((resolve) =>
        adapter.setOnResponseHook((_req: unknown, res: any) => resolve(res.statusCode)),
      );
      const app = await (await NestFactory.create(moduleOf({}), adapter, { logger: false })).init();
      await request(app.getHttpServer()).get('/none');
      assert.deepEqual([seen, await finished], [['/none'], 404]);
      await app.close();
    }
  });

  test("Tramline's providers start after Nest's, which it neither starts nor stops", async () => {
    const calls: string[] = [];
    @Injectable()
    class Database {
      onModuleInit() {
        calls.push('Database.onModuleInit');
      }
      onStart() {
        calls.push('Database.onStart');
      }
      onStop() {
        calls.push('Database.onStop');
      }
    }
    @tramline.Injectable()
    class Cache {
      constructor(readonly database: Database) {}
      onStart() {
        calls.push('Cache.onStart');
      }
      onStop() {
        calls.push('Cache.onStop');
      }
    }
    const { app, logs } = await serve(moduleOf({ providers: [Database] }), { providers: [Cache] });
    await app.close();
    assert.deepEqual([calls, logs], [['Database.onModuleInit', 'Cache.onStart', 'Cache.onStop'], []]);
  });

  test('the boot warns once of each route that can never be reached, and of no other', async () => {
    @Controller('a')
    class Shadowed {
      @Get(':id') one() {}
      @Get('me') me() {}
      @Get('{:optional}') partly() {}
      @Get('files/*path') files() {}
      @Get('files/:x/:y') deep() {}
    }
    @Controller('b')
    class Passing {
      @Get('next/:id') pass(@Next() next: () => void) {
        next();
      }
      @Get('next/me') afterNext() {}
      @Get('version') @Version('1') first() {}
      @Get('version') @Version('2') second() {}
    }
    @Controller({ path: 'c', host: 'a.test' })
    class Hosted {
      @Get() get() {}
    }
    @Controller('c')
    class Unhosted {
      @Get() get() {}
    }
    const { app, logs, send } = await serve(
      moduleOf({ controllers: [Shadowed, Passing, Hosted, Unhosted] }),
      {},
      {
        configure: (app) => app.enableVersioning({ type: VersioningType.HEADER, header: 'V' }),
      },
    );
    await send('/a/me');
    await app.close();
    assert.deepEqual(
      logs.map((line) => line.split(' is declared')[0]),
      [
        'GET /a/me (Shadowed.me) can never be reached, because GET /a/:id (Shadowed.one)',
        'GET /a/files/:x/:y (Shadowed.deep) can never be reached, because GET /a/files/*path (Shadowed.files)',
      ],
    );
  });
});
