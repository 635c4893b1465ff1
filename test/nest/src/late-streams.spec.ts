import { Controller, Get, StreamableFile, UseInterceptors, type NestInterceptor } from '@nestjs/common';
import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { of } from 'rxjs';
import { IS_NEST_12, moduleOf } from './support/apps.js';
import { serveIn } from './support/each-app.js';

test('a stream that a handler returns after the response is released as on Express', async (t) => {
  for (const on of ['express', {}] as const) {
    const stream = new PassThrough();
    let finish!: () => void;
    const answersFirst: NestInterceptor = {
      intercept: (_context, next) => (next.handle().subscribe(), of({ early: true })),
    };
    @Controller()
    class Files {
      @Get() @UseInterceptors(answersFirst) async file() {
        await new Promise<void>((resolve) => (finish = resolve));
        return new StreamableFile(stream);
      }
    }
    const { send } = await serveIn(t, moduleOf({ controllers: [Files] }), on);
    assert.deepEqual((await send('/')).json, { early: true });
    finish();
    for (let turn = 0; turn < 20 && !stream.destroyed; turn++) await sleep(5);
    assert.equal(stream.destroyed, IS_NEST_12);
  }
});
