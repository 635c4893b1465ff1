// Runs the tracker as production would: two instances behind nginx, sharing PostgreSQL and Redis. The servers are
// started by the code of the RealWorld sample's cluster test, on free loopback ports, and are gone when this ends.
const { randomUUID } = require('node:crypto');
const { join } = require('node:path');
const { Instance } = require('../../realworld/cluster/instance');
const { Nginx } = require('../../realworld/cluster/nginx');
const { startPostgres } = require('../../realworld/cluster/postgres');
const { startRedis } = require('../../realworld/cluster/redis');
const { runInSandbox, step } = require('../../realworld/cluster/run-steps');
const { acrossInstances } = require('./steps/across-instances');
const { oncePerTick } = require('./steps/once-per-tick');
const { redisRestart } = require('./steps/redis-restart');
const { rollingRestart } = require('./steps/rolling-restart');
const { startInTurn } = require('./steps/start-in-turn');

const MAIN = join(__dirname, '../dist/main.js');

runInSandbox(async (sandbox) => {
  const [databaseUrl, redis] = await Promise.all([startPostgres(sandbox), startRedis(sandbox)]);
  const env = {
    NODE_ENV: 'production',
    DATABASE_URL: databaseUrl,
    REDIS_URL: redis.url,
    JWT_SECRET: randomUUID(),
    DIGEST_CRON: '* * * * * *',
  };
  const instances = [];
  for (const name of ['a', 'b']) instances.push(new Instance(sandbox, MAIN, name, await sandbox.freePort(), env));
  const nginx = new Nginx(sandbox, await sandbox.freePort(), instances);
  const cluster = { instances, nginx, redis, databaseUrl, project: undefined };

  await step('Starting in turn', () => startInTurn(cluster));
  await step('Topics', () => acrossInstances(cluster));
  await step('Restarting Redis', () => redisRestart(cluster));
  await step('Restarting in turn', () => rollingRestart(cluster));
  await step('The job', () => oncePerTick(cluster));
});
