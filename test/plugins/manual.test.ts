// Runs the code of docs/extending.md as it stands there.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Controller, Get, Injectable, route } from 'tramline';
import { filesOfPage } from '../support/manual';
import { checkout, writeFiles } from '../support/outside';
import { bootProblems, serve } from '../support/serve';

mkdirSync(join(checkout, '.scratch'), { recursive: true });
const folder = mkdtempSync(join(checkout, '.scratch/extending-'));
writeFiles(folder, filesOfPage('extending.md'));
const { events, OnEvent } = require(join(folder, 'events.ts'));
const { default: shop, Receipts } = require(join(folder, 'shop.ts'));
const { cache, CacheFor } = require(join(folder, 'cache.ts'));
afterAll(() => rmSync(folder, { recursive: true }));

describe('the event bus', () => {
  test('calls each listener, and logs one that fails with the request', async () => {
    @Injectable()
    class Stock {
      @OnEvent('order.placed') reserve() {
        throw new Error('Sold out.');
      }
    }
    const { app, http, logs } = await serve({ ...shop, providers: [Stock, ...shop.providers] });
    await http.post('/orders').expect(204);
    expect(app.resolve<any>(Receipts).sent).toEqual([{ id: 1 }]);
    expect(logs).toMatchObject([
      { level: 'error', class: 'Events', requestId: expect.any(String), err: { message: 'Sold out.' } },
    ]);
  });

  test("reports its own problem at the decorator, beside the framework's", async () => {
    @OnEvent('order.placed')
    class Whole {}
    expect(await bootProblems({ plugins: [events], providers: [Whole], controllers: [Whole] })).toMatchObject([
      { code: 'NOT_A_CONTROLLER' },
      {
        code: 'EVENT_ON_CLASS',
        where: 'Whole',
        position: expect.stringMatching(/manual\.test\.ts:\d+/),
        fix: 'Put it on a method.',
      },
    ]);
  });
});

test('the cache keeps a result for its time, by URL, and only so many', async () => {
  let count = 0;
  @Controller()
  class Counts {
    @Get('/kept') @CacheFor(60_000) kept() {
      return { count: ++count };
    }
    @Get('/expired') @CacheFor(0) expired() {
      return { count: ++count };
    }
  }
  const { http } = await serve({
    plugins: [cache({ maxEntries: 2 })],
    controllers: [Counts, route('GET', '/plain', () => ({ count: ++count }))],
  });
  const counts: number[] = [];
  for (const path of ['/kept', '/kept', '/kept?page=2', '/plain', '/plain', '/kept', '/expired', '/expired', '/kept']) {
    counts.push((await http.get(path)).body.count);
  }
  expect(counts).toEqual([1, 1, 2, 3, 4, 1, 5, 6, 7]);
});
