import { forwardRef, Inject, Injectable, Optional, Scope, UseGuards } from '@nestjs/common';
import { ModuleRef, Reflector, REQUEST } from '@nestjs/core';
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as tramline from 'tramline';
import { moduleOf, serve } from './support/apps.js';
import { serveIn } from './support/each-app.js';

const { Controller, Get } = tramline;

@Injectable()
class Counter {
  count = 0;
}

describe("a Tramline controller's dependencies", () => {
  test("are Nest's own instances, by class, string and symbol, with either framework's decorators", async (t) => {
    const SYMBOL = Symbol('limit');
    const seen: Record<string, unknown> = {};
    @tramline.Injectable()
    class Helper {
      constructor(readonly counter: Counter) {}
    }
    @Controller()
    class Ported {
      @Inject('NAME') property!: string;
      constructor(
        counter: Counter,
        helper: Helper,
        @Inject(forwardRef(() => Counter)) forward: unknown,
        @Inject('NAME') byNest: string,
        @Inject(SYMBOL) bySymbol: number,
        @tramline.Inject(tramline.token('NAME')) byToken: string,
        @tramline.Inject(SYMBOL as never) byOwnSymbol: number,
        @Optional() @Inject('NONE') none: unknown,
        reflector: Reflector,
        moduleRef: ModuleRef,
      ) {
        Object.assign(seen, {
          counters: [counter, helper.counter, forward, moduleRef.get(Counter, { strict: false })],
        });
        Object.assign(seen, { values: [byNest, bySymbol, byToken, byOwnSymbol, none, reflector instanceof Reflector] });
      }
      @Get() show() {
        return this.property;
      }
    }
    // The module exports nothing, as is usual for what only its own controller needed.
    const feature = moduleOf({
      providers: [Counter, { provide: 'NAME', useValue: 'Ada' }, { provide: SYMBOL, useFactory: async () => 0 }],
    });
    const { app, send, logs } = await serveIn(t, moduleOf({ imports: [feature] }), { controllers: [Ported] });
    for (const counter of seen['counters'] as unknown[]) assert.equal(counter, app.get(Counter));
    assert.deepEqual(seen['values'], ['Ada', 0, 'Ada', 0, undefined, true]);
    assert.deepEqual([(await send('/')).text, logs], ['Ada', []]);
  });

  test("keep their scope, and a request's instance is the one that Nest's guard has had", async (t) => {
    @Injectable({ scope: Scope.REQUEST })
    class Visitor {
      name: unknown;
      constructor(@Inject(REQUEST) readonly req: any) {}
    }
    @Injectable()
    class Basket {
      constructor(readonly visitor: Visitor) {}
    }
    @Injectable({ scope: Scope.TRANSIENT })
    class Stamp {
      constructor(readonly counter: Counter) {}
    }
    @Injectable()
    class Names {
      constructor(private readonly visitor: Visitor) {}
      canActivate() {
        return Boolean((this.visitor.name = this.visitor.req.query.name));
      }
    }
    @tramline.Injectable()
    class Other {
      constructor(readonly stamp: Stamp) {}
    }
    @Controller()
    @UseGuards(Names)
    class Ported {
      constructor(
        readonly basket: Basket,
        readonly stamp: Stamp,
        readonly other: Other,
        @Inject(REQUEST) readonly req: any,
      ) {}
      @Get() show() {
        return [this.basket.visitor.name, this.req.url, this.stamp !== this.other.stamp, this.stamp.counter.count];
      }
    }
    const { send } = await serveIn(t, moduleOf({ providers: [Visitor, Basket, Stamp, Counter] }), {
      controllers: [Ported],
    });
    const responses = await Promise.all(['/?name=a', '/?name=b', '/'].map(send));
    assert.deepEqual(
      responses.slice(0, 2).map(({ json }) => json),
      [
        ['a', '/?name=a', true, 0],
        ['b', '/?name=b', true, 0],
      ],
    );
    assert.equal(responses[2]!.status, 403);
  });

  test('stop the boot if they are missing, or if two modules each have their own', async (t) => {
    @Controller()
    class Ported {
      constructor(@Inject('SECRET') readonly secret: string) {}
      @Get() show() {
        return this.secret;
      }
    }
    const having = (...values: string[]) =>
      moduleOf({ imports: values.map((useValue) => moduleOf({ providers: [{ provide: 'SECRET', useValue }] })) });
    await assert.rejects(serve(having(), { controllers: [Ported] }), /NO_PROVIDER[^]*SECRET/);
    await assert.rejects(
      serve(having('a', 'b'), { controllers: [Ported] }),
      /DUPLICATE_PROVIDER in SECRET[^]*useExisting/,
    );
    assert.equal((await (await serveIn(t, having('a', 'a'), { controllers: [Ported] })).send('/')).text, 'a');
  });
});
