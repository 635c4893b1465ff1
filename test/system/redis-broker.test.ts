import { join } from 'node:path';
import { createClient } from 'redis';
import { redisBroker, Topics } from 'tramline/ws';

import { until } from '../support/serve';
import { serveSockets } from '../ws/client';

const { installPackages } = require('../runtimes/install-packages');
const { startRedis } = require('../../samples/realworld/cluster/redis');
const { Sandbox } = require('../../samples/realworld/cluster/sandbox');

const load = (name: string) => require(join(installPackages(join(__dirname, '../ws/redis-clients')), name));

// Each is set never to reconnect, and none is ever connected: the broker must depend on neither.
const CLIENTS: Record<string, (url: string) => Parameters<typeof redisBroker>[0]> = {
  'node-redis': (url) => createClient({ url, socket: { reconnectStrategy: false } }),
  'node-redis 4': (url) => load('redis4').createClient({ url, socket: { reconnectStrategy: false } }),
  ioredis: (url) => new (load('ioredis'))(url, { lazyConnect: true, retryStrategy: () => null }),
};

const sandbox = new Sandbox();
afterAll(() => sandbox.close());

describe.each(Object.entries(CLIENTS))('with %s', (_, clientOf) => {
  /** An app that notes what is published to the topic `news`. */
  async function instance(url: string, channel?: string) {
    const { app, logs } = await serveSockets({}, { broker: redisBroker(clientOf(url), { channel }) });
    const [topics, heard] = [app.resolve(Topics), [] as unknown[]];
    void (async () => {
      for await (const { data } of topics.events('news')) heard.push(data);
    })();
    const levels = () => logs.map(({ level }) => level).join();
    return { app, logs, heard, levels, say: (data: unknown) => topics.publish('news', 'said', data) };
  }

  test('events reach the other instance once and in order, also those just before close(), and no other channel', async () => {
    const { url } = await startRedis(sandbox);
    const [one, two, apart] = await Promise.all([instance(url), instance(url), instance(url, 'other')]);
    const said = [...Array(200).keys(), 'two\nlines 🚋'];
    said.forEach(one.say);
    await one.app.close();
    await until(() => two.heard.length >= said.length);
    expect([one.heard, two.heard, apart.heard]).toEqual([said, said, []]);
    expect([one.logs, two.logs]).toEqual([[], []]);
  });

  test('topics flow again after each restart, and an outage is logged once', async () => {
    const redis = await startRedis(sandbox);
    const [one, two] = await Promise.all([instance(redis.url), instance(redis.url)]);
    for (const [round, signal] of ['SIGTERM', 'SIGKILL'].entries()) {
      const bothLogged = (levels: string) =>
        until(() => [one, two].every((each) => each.levels() === 'error,info,'.repeat(round) + levels));
      redis.program.signal(signal);
      await redis.program.ended;
      await bothLogged('error');
      one.say('lost');
      await redis.start();
      await bothLogged('error,info');
      expect(one.logs.at(-1)!.dropped).toBe(1);
      one.say(signal);
      await until(() => two.heard.includes(signal));
    }
    expect([one.heard, two.heard]).toEqual([
      ['lost', 'SIGTERM', 'lost', 'SIGKILL'],
      ['SIGTERM', 'SIGKILL'],
    ]);
  });

  test('an app starts and closes while Redis is away, and joins in when it comes', async () => {
    const redis = await startRedis(sandbox);
    await redis.program.stop();
    const [one, two, closed] = await Promise.all([instance(redis.url), instance(redis.url), instance(redis.url)]);
    await closed.app.close();
    await redis.start();
    await until(() => [one, two].every(({ levels }) => levels() === 'error,info'));
    one.say('hello');
    await until(() => two.heard.length > 0);
    expect([two.heard, closed.levels()]).toEqual([['hello'], 'error']);
  });
});
